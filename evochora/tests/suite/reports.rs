//! A report states the facts of its files, however they were saved, or says why it cannot.

use crate::lab::Lab;

#[test]
fn a_report_is_one_page_that_fetches_nothing_and_obeys_no_text() {
    for lab in Lab::in_each_dialect() {
        lab.ok("run --config lab.conf --ticks 3000 --out data");
        lab.write(
            "data/organisms.csv",
            lab.text("data/organisms.csv")
                .replace(",g", ",<script>g")
                .replace("<script>gen", "gen"),
        );
        assert_eq!(lab.json("report data --out page.html")["file"], "page.html");
        let page = lab.text("page.html");
        assert_eq!(page.matches("<svg").count(), 16);
        for wanted in ["Population", "Diversity", "Lineages", "<dd>3,000</dd>", "&lt;script&gt;g"] {
            assert!(page.contains(wanted), "{wanted}");
        }
        assert!(
            ["<script", "src=", "href=", "url(", "NaN"].iter().all(|text| !page.contains(text))
        );
    }
}

#[test]
fn a_report_takes_unfinished_data_and_names_what_is_wrong_with_other_data() {
    let lab = Lab::new();
    lab.ok("run --config lab.conf --ticks 0 --out data");
    let series = lab.text("data/series.csv");
    lab.write("data/series.csv", format!("{series}300,3"));
    lab.ok("report data");
    lab.write("data/series.csv", series.replace("\n0,", "\nsoon,"));
    lab.refuses("report data", 1, "line 2 has `soon` where `tick` needs a number");
    lab.write("data/series.csv", series.replace("tick", "time"));
    lab.refuses("report data", 1, "no column `tick`");
    lab.refuses("report absent", 1, "cannot read absent");
}

type Table = Vec<Vec<String>>;

fn table(text: &str) -> Table {
    text.lines().map(|line| line.split(',').map(str::to_owned).collect()).collect()
}

fn joined(table: &Table, separator: &str) -> String {
    table.iter().map(|row| row.join(separator) + "\r\n").collect()
}

/// The table with each field below the header changed.
fn each_field(table: &Table, change: impl Fn(&str) -> String) -> Table {
    let rows = table[1..].iter().map(|row| row.iter().map(|field| change(field)).collect());
    std::iter::once(table[0].clone()).chain(rows).collect()
}

/// The ways in which spreadsheets and data frames save a table again.
fn resaved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let plain = table(text);
    let floats = each_field(&plain, |field| match field.parse::<u64>() {
        Ok(number) => format!("{number}.0"),
        Err(_) if field.is_empty() => "NaN".to_owned(),
        Err(_) => field.to_owned(),
    });
    let german = each_field(&plain, |field| match field.parse::<u64>() {
        Ok(number) => common::text::grouped(number).replace(',', "."),
        Err(_) if field.parse::<f64>().is_ok() => field.replace('.', ","),
        Err(_) => field.to_owned(),
    });
    let (mut newest_first, mut indexed, mut mirrored) =
        (plain.clone(), plain.clone(), plain.clone());
    newest_first[1..].reverse();
    for (index, row) in indexed.iter_mut().enumerate() {
        row.insert(0, index.checked_sub(1).map(|index| index.to_string()).unwrap_or_default());
        row.push(if index == 0 { "note" } else { "looks fine" }.to_owned());
    }
    mirrored.iter_mut().for_each(|row| row.reverse());
    mirrored[0].iter_mut().for_each(|head| *head = format!(" {} ", head.to_uppercase()));
    let utf16 = format!("\u{feff}{}", joined(&plain, "\t"));
    vec![
        ("floats", joined(&floats, ",").into()),
        ("german", format!("\u{feff}sep=;\n{}", joined(&german, ";")).into()),
        ("newest first", joined(&newest_first, ",").into()),
        ("indexed", joined(&indexed, ",").into()),
        ("mirrored", joined(&mirrored, ",").into()),
        ("titled", format!("My run,,\n\n{text},,,\n  \n").into()),
        ("UTF-16", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ]
}

#[test]
fn files_that_were_saved_again_give_the_same_page() {
    let lab = Lab::new();
    lab.ok("run --config lab.conf --ticks 3000 --out data");
    lab.is_quiet("report data");
    let (page, files) = (lab.text("data/report.html"), lab.data("data"));
    lab.write("data/summary.csv", "mean,sd\n1,2\n");
    for ((way, series), (_, organisms)) in resaved(&files[0]).into_iter().zip(resaved(&files[1])) {
        lab.write("data/series.csv", series);
        lab.write("data/organisms.csv", organisms);
        lab.is_quiet("report data");
        assert!(lab.text("data/report.html") == page, "{way}");
    }
}

#[test]
fn files_that_are_cut_joined_or_of_different_times_are_named() {
    let lab = Lab::new();
    lab.ok("run --config lab.conf --ticks 1500 --out early");
    lab.ok("run --config lab.conf --ticks 3000 --out data");
    let [series, organisms] = lab.data("data");
    lab.write("data/organisms.csv", lab.text("early/organisms.csv"));
    lab.warns("report data", "organisms.csv does not match series.csv");
    lab.write("data/organisms.csv", organisms.clone() + organisms.lines().last().unwrap());
    lab.refuses("report data", 1, "two rows for organism");
    lab.write("data/organisms.csv", organisms);

    let mut rows = table(&series);
    rows.push(rows[2].clone());
    lab.write("data/series.csv", joined(&rows, ","));
    lab.refuses("report data", 1, "two rows for tick 300");
    rows.pop();
    let steps = rows[0].iter().position(|head| head == "steps").unwrap();
    rows[2][steps] = "1.23457E+11".to_owned();
    lab.write("data/series.csv", joined(&rows, ","));
    lab.warns("report data", "rounded");
    rows.remove(1);
    lab.write("data/series.csv", joined(&rows, ","));
    lab.warns("report data", "rows are missing");
    assert!(!lab.text("data/report.html").contains("Ever born"));
}

#[test]
fn a_sweep_is_shown_as_it_is_now() {
    let lab = Lab::new();
    let sweep = "sweep --config lab.conf --vary mutation.rate=0,0.05 --out out --seeds 1";
    lab.ok(&format!("{sweep} --ticks 100 --shard 1/2"));
    lab.warns("report out", "unfinished");
    lab.ok(&format!("{sweep} --ticks 100"));
    for (way, summary) in resaved(&lab.text("out/summary.csv")) {
        lab.write("out/summary.csv", summary);
        lab.is_quiet("report out");
        assert!(lab.text("out/report.html").contains("<dt>Runs</dt><dd>2<"), "{way}");
    }
    lab.ok(&format!("{sweep},2 --ticks 100 --shard 2/4"));
    lab.warns("report out", "does not list them: 1 run");
    lab.ok(&format!("{sweep} --ticks 700 --shard 1/2"));
    lab.warns("report out", "have changed since summary.csv");
    assert!(lab.text("out/report.html").contains("<td>rate-0_seed-1</td><td>700</td>"));
}

#[test]
fn a_missing_row_is_noticed_though_nobody_was_born_or_died_in_it() {
    for lab in Lab::in_each_dialect() {
        lab.ok("run --config lab.conf --ticks 3000 --sample-every 1 --out data");
        lab.is_quiet("report data");
        let mut rows = table(&lab.text("data/series.csv"));
        rows.remove(3);
        lab.write("data/series.csv", joined(&rows, ","));
        lab.warns("report data", "rows are missing");
        assert!(!lab.text("data/report.html").contains("Instructions</dt>"));
    }
}

#[test]
fn a_report_names_the_change_that_began_each_lineage() {
    for lab in Lab::in_each_dialect() {
        lab.ok("run --config lab.conf --ticks 3000 --out data");
        lab.is_quiet("report data");
        let page = lab.text("data/report.html");
        for title in ["New genomes", "Lifespans", "Age", "Instruction use", "The world"] {
            assert!(page.contains(&format!("<h2>{title}</h2>")), "{title}");
        }
        let (_, table) = page.split_once("Mutations that spread").unwrap();
        let (_, first) = table.split_once("<td>#").unwrap();
        let (id, row) = first.split_once("</tr>").unwrap().0.split_once('<').unwrap();
        let step = &lab.json(&format!("diff data @{id}"))["steps"][0];
        for text in [&step["new"], &step["causes"][0], &step["summary"]] {
            assert!(row.contains(text.as_str().unwrap()), "{row} {text}");
        }
        lab.write("data/genomes.bin", "spoilt");
        lab.warns("report data", "mutations are left out: cannot read data/genomes.bin");
    }
}

#[test]
fn the_series_samples_ages_instructions_and_the_world() {
    for lab in Lab::in_each_dialect() {
        let state = lab.json("run --config lab.conf --ticks 3000 --out data --cells");
        let last = lab.rows("data/series.csv").pop().unwrap();
        let cells = state["cells"].as_array().unwrap();
        for (head, count) in last.iter().filter(|(head, _)| head.starts_with("cells_")) {
            let kind = format!("{}:", head["cells_".len()..].to_uppercase());
            let counts = |cell: &&serde_json::Value| match &*kind {
                "OWNED:" => cell["owner"] != 0,
                _ => cell["molecule"].as_str().unwrap().starts_with(&kind),
            };
            assert_eq!(*count, cells.iter().filter(counts).count().to_string(), "{head}");
        }
        let living =
            state["organisms"].as_array().unwrap().iter().filter(|one| one["alive"] == true);
        let oldest = living.map(|one| 3000 - one["born"].as_u64().unwrap()).max().unwrap();
        assert_eq!(last["max_age"], oldest.to_string());
    }
    let lab = Lab::new();
    lab.write("loop.evo", "L: ADDI %DR0 DATA:1; JMPI L");
    lab.ok("run loop.evo --ticks 3 --sample-every 1 --out data");
    let rows = lab.rows("data/series.csv");
    let column = |head: &str| rows.iter().map(|row| &*row[head]).collect::<Vec<_>>().join(",");
    assert_eq!([column("use_arithmetic"), column("use_control_flow")], ["1,0,1,0", "0,1,0,1"]);
    // So large a world is counted only as the tick doubles.
    assert_eq!(column("cells_code"), "2,2,2,");
}
