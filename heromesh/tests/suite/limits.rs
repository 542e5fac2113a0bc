//! Input that is too big, endless, oddly saved or just noise.

use heromesh::{Input, Level, Machine, MemoryLoader, PuzzleSet, Settings, Source, compile};
use proptest::prelude::*;

use crate::support::{command, errors, folder, lump, play, program, row, traces};

fn failure(rules: &str) -> String {
    play(rules, "A A", "").error().unwrap().message().to_owned()
}

#[test]
fn endless_loops_end_in_an_error() {
    for code in [
        "begin again",
        ":a =:a",
        "#a exec) (#a #a exec",
        "(P begin E W again)",
        "begin $A Loc 0 0 Create ,Assassinate again) (CREATE",
    ] {
        assert!(failure(&format!("($A (INIT {code}))")).contains("endless loop"), "{code}");
    }
    assert!(failure("($A (INIT E Move .) (Height 1) (HIT bit15))").contains("endless loop"));
    assert!(failure("($A (INIT 1 =Busy))").contains("32,767 rounds"));
}

#[test]
fn endless_recursion_ends_in_an_error() {
    for code in [
        "INIT 0 0 Send",
        ":a ,:a",
        "&f",
        "Destroy) (DESTROY Destroy",
        "E Move) (Height 1) (HIT E Move",
    ] {
        assert!(
            failure(&format!("(&f &f) ($A (INIT {code}))")).contains("endless recursion"),
            "{code}"
        );
    }
}

#[test]
fn sends_can_nest_thousands_deep() {
    let rules =
        "($A (INIT #down 5000 0 Send 0 0 Trace) (#down Arg1 if #down Arg1 1 - 0 Send 1 + then))";
    assert_eq!(traces(&play(rules, "A", "")), ["5000 0 0"]);
}

#[test]
fn sources_past_a_limit_are_refused() {
    let many =
        |count: usize, part: &dyn Fn(usize) -> String| (0..count).map(part).collect::<String>();
    let cases = [
        ("(".repeat(100), "nested more than 32"),
        ("{+ ".repeat(200), "nested more than 100"),
        (format!("($A (INIT {}))", "if ".repeat(65)), "more than 64"),
        (format!("(@s \"{}\")", "x".repeat(9000)), "8,188 bytes"),
        (many(2049, &|n| format!("(@g{n})")), "2,048 global"),
        (format!("($A (INIT {}))", many(2049, &|n| format!("%v{n} "))), "2,048 local"),
        (many(16384, &|n| format!("($C{n})")), "16,383 classes"),
        ("(@a Array 64 1024)".to_owned(), "65,534 array cells"),
        ("nope ".repeat(1000), "900 more problems"),
    ];
    for (source, expected) in cases {
        assert!(errors(&source).contains(expected), "{expected}");
    }
}

#[test]
fn a_macro_or_an_include_that_never_ends_is_refused() {
    assert!(errors(r#"{define "m" {m | \1 \1}} {m 1}"#).contains("2,000,000 tokens"));
    let source = r#"{include "set.class"}"#;
    let errors =
        compile(&Source::new("set.class", source), &MemoryLoader::new().with("set.class", source))
            .unwrap_err();
    assert!(errors.to_string().contains("nested more than 32"));
}

#[test]
fn a_level_past_a_limit_is_refused() {
    let refusal = |text: String| {
        Level::parse(&program("($A)"), &Source::new("level.txt", text)).unwrap_err().to_string()
    };
    assert!(refusal(format!("D 64 64\n{}", "F $A\n".repeat(33))).contains("131,072 objects"));
    assert!(refusal(format!("D 1 1\n{}", "F $A\n".repeat(257))).contains("256 objects"));
    assert!(refusal("D 65 1".to_owned()).contains("from 1 to 64"));
}

#[test]
fn files_give_one_result_however_they_were_saved() {
    let rules = "{include \"part.include\"}\n($A\t(INIT {word} Misc1 0 Trace))\n";
    let (part, level) = ("{define \"word\" \"caf\u{e9}\"}\n", "D 1 1\n%text\n1\t1 $A 0 %0 0 0 0\n");
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', " \t\r\n").into(),
        |text| text.trim_end().into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for save in savers {
        let folder = folder(&[
            ("r\u{e8}gles 1.class", &save(rules)),
            ("part.include", &save(part)),
            ("level.txt", &save(level)),
        ]);
        let (_, shown) = command(folder.path(), "run r\u{e8}gles~1 --level-file level.txt");
        assert!(shown.starts_with("trace \"caf\\xC3\\xA9\" \"text\" 0\n"), "{shown}");
    }
}

#[test]
fn a_string_keeps_the_bytes_of_its_code_page() {
    let folder = folder(&[
        ("set.class", b"($A (INIT \"\x81\x82\xe9\xff\" 0 0 Trace))"),
        ("level.txt", b"D 1 1\nF $A"),
    ]);
    assert!(
        command(folder.path(), "run set --level-file level.txt")
            .1
            .starts_with(r#"trace "\x81\x82\xE9\xFF" 0 0"#)
    );
}

/// Every word and variable of the reference page, in each of its forms.
fn vocabulary() -> Vec<String> {
    let rows = include_str!("../../docs/instructions.md")
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next());
    let forms = rows.flat_map(|name| ["", ",", "=", "=,"].map(|prefix| format!("{prefix}{name}")));
    let compiles = |word: &String| {
        compile(&Source::new("word", format!("($A (INIT {word}))")), &MemoryLoader::new()).is_ok()
    };
    forms.filter(compiles).collect()
}

fn operand() -> impl Strategy<Value = &'static str> {
    let operands = "0 1 1 2 2 -1 70000 bit31 Self Self From Control @a $A $B #m MOVED _ BANG \"%s%[%Q%]\\d1;$A\\\"";
    prop::sample::select(operands.split(' ').collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(xtask::seeded(400))]

    #[test]
    fn no_program_panics(calls in prop::collection::vec((prop::collection::vec(operand(), 0..9), prop::sample::select(vocabulary())), 1..4)) {
        let code: String = calls.iter().map(|(operands, word)| format!("{} {word} ", operands.join(" "))).collect();
        let rules = format!("(@a Array 2 2) (Control (#m _ {code} clear)) ($B Connection (CollisionLayers 1) Shovable (Height 1))
            ($A Input (KEY _ {code} clear Control #m 0 0 ,Send) (HITBY {code}))");
        let mut game = Machine::new(&row(&rules, "A B A+B ."), &Settings::default().with_max_steps(10_000));
        game.run(&Input::parse_all("A B").unwrap());
        prop_assert!(game.objects().all(|object| (1..=4).contains(&object.x())));
    }

    #[test]
    fn no_source_panics(source in r#"(\(|\)|\{|\}|\||"|\\[1qix]?|\$A|define|make|cat|edit|INIT|if|then|P|case|:a|[0-9=,é\n]| ){0,40}"#) {
        if let Err(errors) = compile(&Source::new("set.class", source), &MemoryLoader::new()) {
            prop_assert!(errors.to_string().contains("set.class:"));
        }
    }

    #[test]
    fn no_level_panics(data in prop::collection::vec(prop::sample::select(&[0_u8, 1, 2, 8, 0x30, 0x40, 0x80, 0xcf, 0xfe, 0xff][..]), 0..40)) {
        let levels = [lump("CLASS.DEF", b"\x01\0A\0\0\0"), lump("LEVEL.IDX", &[0, 0]), lump("0.LVL", &data)].concat();
        let loader = MemoryLoader::new().with("set.class", "($A (INIT))").with("set.level", levels);
        match PuzzleSet::load(&loader, "set").unwrap().level(1) {
            Ok(level) => prop_assert!(Machine::new(&level, &Settings::default()).objects().all(|object| object.x() <= level.width())),
            Err(error) => prop_assert!(error.message().contains("`0.LVL` at offset")),
        }
    }
}
