//! Configurations, data, bodies and pictures, from the command line.

use std::io::Cursor;

use crate::lab::{Lab, Row};

fn number(row: &Row, head: &str) -> i64 {
    row[head].parse().unwrap()
}

#[test]
fn init_writes_an_experiment_that_runs_from_anywhere_and_replaces_nothing() {
    let lab = Lab::new();
    lab.ok("init é/new");
    std::fs::remove_file(lab.path("ancestor.evo")).unwrap();
    let state = lab.json("run --config é/new/evochora.conf --ticks 10");
    assert_eq!((&state["tick"], &state["steps"]), (&10.into(), &10.into()));
    lab.write("é/new/evochora.conf", "mine");
    lab.refuses("init é/new", 1, "already exists");
    assert_eq!(lab.text("é/new/evochora.conf"), "mine");
}

#[test]
fn flags_override_the_configuration() {
    let lab = Lab::new();
    let text = "seed = ${LAB_SEED}, ticks = 50, environment.shape = [200, 9], sources.seed = on
        mutation.rate = 1, organisms = [{ program = ancestor.evo, initialEnergy = 999 }]";
    lab.write("small.conf", text);
    let same = |flags: &str, plain: &str| {
        let configured = lab.json(&format!("run --config small.conf --cells{flags}"));
        assert_eq!(configured, lab.json(&format!("run ancestor.evo --cells {plain}")));
    };
    same("", "--seed 7 --ticks 50 --shape 200x9 --sources seed --mutation-rate 1 --energy 999");
    let all = "--seed 1 --ticks 70 --shape 190x8 --sources geyser --mutation-rate 0 --energy 500 --at 3,4";
    same(&format!(" {all}"), all);
    same(" --set ticks=3 --set sources.seed=off", "--ticks 3 --shape 200x9 --energy 999 --seed 7");
}

#[test]
fn mistakes_in_an_experiment_are_named() {
    let lab = Lab::new();
    let run = "run --config lab.conf --ticks 1";
    lab.refuses(&format!("{run} --set mutation.rat=1"), 1, "did you mean `rate`?");
    lab.refuses(&format!("{run} --set organisms=[{{program=no.evo}}]"), 1, "cannot read no.evo");
    lab.write("nop.evo", "NOP");
    let flat = "--set organisms=[{program=nop.evo,placement.positions=[1,2]}]";
    lab.refuses(
        &format!("{run} {flat} --shape 9x9x9"),
        1,
        "has 2 coordinates, but the world is 9x9x9",
    );
    lab.refuses(&format!("{run} --mutation-rate 2"), 2, "from 0 to 1");
    lab.refuses(&format!("{run} --png p --slice 1"), 2, "takes 0 coordinates");
    lab.refuses("run --config lab.conf", 2, "--ticks");
    lab.refuses("run --ticks 1", 2, "name a program");
    lab.refuses("watch --config lab.conf", 2, "needs a terminal");
}

#[test]
fn a_configuration_reads_the_same_however_it_was_saved() {
    let lab = Lab::new();
    let run = "run --config lab.conf --ticks 5 --cells";
    let clean = lab.json(run);
    let text = format!("# café\n{}", lab.text("lab.conf").trim()).replace('\n', " \t\r\n");
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = text.chars().map(|character| character as u8).collect();
    let pasted = format!("\u{feff}{}", text.replace(' ', "\u{a0}")).into_bytes();
    for bytes in [utf16, windows, pasted] {
        lab.write("lab.conf", bytes as Vec<u8>);
        assert_eq!(lab.json(run), clean);
    }
    lab.refuses(&format!("{run} --set organisms=[{{program=“ancestor.evo”}}]"), 1, "curly quote");
}

#[test]
fn the_series_and_the_organisms_tell_the_same_story() {
    for lab in Lab::in_each_dialect() {
        let steps = lab.json("run --config lab.conf --ticks 4000 --out data")["steps"].clone();
        let (series, lives) = (lab.rows("data/series.csv"), lab.rows("data/organisms.csv"));
        let ticks: Vec<i64> = series.iter().map(|row| number(row, "tick")).collect();
        assert_eq!(ticks, (0..4000).step_by(300).chain([4000]).collect::<Vec<_>>());
        for (row, tick) in series.iter().zip(ticks) {
            let born = |life: &&Row| life["parent"].is_empty() || number(life, "born") < tick;
            let lasts = |life: &&Row| life["died"].is_empty() || number(life, "died") >= tick;
            let mut genomes: Vec<_> =
                lives.iter().filter(born).filter(lasts).map(|life| &life["genome"]).collect();
            assert_eq!(genomes.len() as i64, number(row, "population"));
            genomes.sort();
            let share = |same: &[&String]| same.len() as f64 / genomes.len() as f64;
            let shares: Vec<f64> = genomes.chunk_by(|a, b| a == b).map(share).collect();
            assert_eq!(shares.len() as i64, number(row, "genomes"));
            let shannon: f64 = shares.iter().map(|share| -share * share.ln()).sum();
            assert!((row["diversity"].parse::<f64>().unwrap() - shannon).abs() < 1e-4);
        }
        let total = |rows: &[Row], head| rows.iter().map(|row| number(row, head)).sum::<i64>();
        let starved = lives.iter().filter(|life| life["death"] == "energy").count();
        assert_eq!(total(&series, "births"), lives.len() as i64);
        assert_eq!(total(&series, "deaths_energy"), starved as i64);
        assert_eq!(total(&series, "failures"), total(&lives, "failures"));
        assert_eq!(total(&series, "steps"), steps);
    }
}

#[test]
fn an_extracted_body_compiles_to_the_cells_that_it_owned() {
    for lab in Lab::in_each_dialect() {
        let state = lab.json("run --config lab.conf --ticks 2500 --checkpoint c --cells");
        let cells = |state: &serde_json::Value, owner: &serde_json::Value| -> Vec<String> {
            let owned =
                state["cells"].as_array().unwrap().iter().filter(|cell| cell["owner"] == *owner);
            owned.map(|cell| format!("{} {}", cell["at"], cell["molecule"])).collect()
        };
        let table = lab.ok("resume c --ticks 0");
        // The table's rows start with an id and end with the origin.
        let rows = table.lines().filter_map(|line| {
            let id: u64 = line.split_whitespace().next()?.parse().ok()?;
            Some((id, line.rsplit(' ').next().filter(|last| last.contains('|'))?.replace('|', ",")))
        });
        let rows: Vec<_> = rows.collect();
        assert!(rows.len() > 3);
        for (id, origin) in rows {
            lab.ok(&format!("extract c --organism {id} --out body.evo"));
            let world = format!("--dialect {} --shape 120x24", state["dialect"]);
            let seeded = lab.json(&format!("run body.evo {world} --at {origin} --ticks 0 --cells"));
            assert_eq!(cells(&seeded, &1.into()), cells(&state, &id.into()));
        }
        assert!(lab.ok("extract c").starts_with("# Organism"));
        lab.refuses("extract c --organism 99999", 1, "not alive");
    }
}

#[test]
fn pictures_show_the_chosen_slice_and_the_film_ends_as_the_run_does() {
    let lab = Lab::new();
    lab.write("dot.evo", "SYNC\n.PLACE ENERGY:5 3|1|2");
    let run = "run dot.evo --shape 8x4x3 --ticks 6 --pixels 16 --png p --gif g --frames 4";
    for (slice, marked) in [(0, [12, 13, 28, 29]), (2, [38, 39, 54, 55])] {
        lab.ok(&format!("{run} --slice {slice}"));
        let mut png = png::Decoder::new(Cursor::new(lab.bytes("p"))).read_info().unwrap();
        let mut pixels = vec![0; 16 * 8];
        assert_eq!(png.next_frame(&mut pixels).unwrap().width, 16);
        let brightest = pixels.iter().max().unwrap();
        let found: Vec<_> = (0..pixels.len()).filter(|&at| pixels[at] == *brightest).collect();
        assert_eq!(found, marked);
        let frames: Vec<_> =
            gif::Decoder::new(Cursor::new(lab.bytes("g"))).unwrap().into_iter().collect();
        assert_eq!(frames.len(), 4);
        assert_eq!(frames[3].as_ref().unwrap().buffer, pixels);
    }
}

#[test]
fn a_program_is_found_as_the_original_and_windows_spell_its_path() {
    let lab = Lab::new();
    lab.write("lib/idle.evo", "L: JMPI L");
    for path in
        [r#"${user.dir}"/lib/idle.evo""#, r#""..\\lib\\idle.evo""#, "${?UNSET} lib/idle.evo"]
    {
        lab.write("conf/a.conf", format!("organisms = [{{ program = {path} }}]"));
        assert_eq!(lab.json("run --config conf/a.conf --ticks 3")["status"], "running");
    }
    assert_eq!(lab.json("run --config conf/a.conf --ticks 3 --energy 1")["status"], "extinct");
    lab.write("a.conf", "include \"base.conf\"");
    lab.refuses("run --config a.conf --ticks 1", 2, "base.conf does not exist");
}

#[test]
fn a_body_that_is_not_as_it_was_born_is_extracted_with_a_warning() {
    let lab = Lab::new();
    lab.write("writer.evo", "SETI %DR0 STRUCTURE:7\nPOKI %DR0 0|1");
    for dialect in [1, 2] {
        let run = format!("run writer.evo --shape 32x8 --dialect {dialect}");
        lab.ok(&format!("{run} --ticks 1 --checkpoint before{dialect}"));
        lab.is_quiet(&format!("extract before{dialect}"));
        lab.ok(&format!("{run} --ticks 2 --checkpoint after{dialect}"));
        lab.warns(&format!("extract after{dialect}"), "its cells were");
    }
}

#[test]
fn a_bounded_world_of_dialect_2_is_traced_and_drawn_with_its_pointers_outside() {
    let lab = Lab::new();
    lab.write("leaver.evo", "SEKI 0|-1\nSYNC");
    let run = "run leaver.evo --shape 8x4 --set environment.topology=BOUND --ticks 1";
    lab.warns(&format!("{run} --trace --png p --gif g --checkpoint c"), "0|0  SEKI 0|-1");
    assert_eq!(
        lab.json("resume c --ticks 0")["organisms"][0]["dps"][0],
        serde_json::json!([0, -1])
    );
    assert!(lab.ok(run).contains("DP0 0|-1"));
}
