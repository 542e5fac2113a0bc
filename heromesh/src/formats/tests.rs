//! Levels survive each format, and bad text is explained.

use common::{MemoryLoader, Source};
use proptest::prelude::*;

use super::{Archive, Collection, Draft, Glossary, LevelFile, grid, records};
use crate::import::{Format, Reader};
use crate::level::Placement;
use crate::syntax::TextFile;
use crate::{Level, compile};

const RULES: &str = "($Floor (Density 9)) ($Wall (Height 1)) ($Goal (Density 5)) ($Box Shovable (#ask)) ($Man Player)";

fn with_glossary<T>(text: &str, read: impl FnOnce(&Glossary<'_>) -> T) -> T {
    let program = compile(&Source::new("set.class", RULES), &MemoryLoader::new()).unwrap();
    read(&Glossary::new(&TextFile::from(Source::new("levels", text)), &program))
}

fn read(format: Format, text: &str) -> Result<Collection, common::Diagnostics> {
    with_glossary(text, |glossary| {
        Reader::new(glossary.program).with_format(format).read(&glossary.file.source)
    })
}

fn as_grid(collection: &Collection) -> String {
    let mut text = String::new();
    grid::write(&mut text, collection).unwrap();
    text
}

#[test]
fn mistakes_in_grids_are_pointed_at() {
    let mistakes = [
        "b = $Bax",
        "b = $Box image=256",
        "b = $Box side=1",
        "b = $Box dir=F",
        "bb = $Box",
        "level First",
        "level \"A\"",
        "levl \"A\"",
        "level \"A\"\n..\n...",
        "level \"A\"\n.x",
        "level \"A\"\n. .",
        "level \"A\"\n..\n\n..",
        "level \"A\"\n..\nworld bizarro\n.",
        "level \"A\"\n..\nsolution UP*0",
        "level \u{201c}A\u{201d}",
        "code 3",
        "colour r red",
        "colour r 1\npicture a\nrr",
        "picture a\nr",
    ];
    let error = |text: &str| read(Format::Grid, text).unwrap_err().to_string();
    let mut errors =
        mistakes.map(|text| error(&format!("heromesh grid 1\n. = $Floor\n{text}"))).to_vec();
    errors.extend(["level \"A\"", "heromesh grid 2"].map(error));
    insta::assert_snapshot!(errors.join("\n\n"));
}

#[test]
fn a_short_text_cannot_fill_the_memory() {
    let level = format!("level \"\"\n{}\n", format!("{}\n", ".".repeat(64)).repeat(64));
    let text = format!("heromesh grid 1\n. ={}\n{level}", " $Floor".repeat(33));
    assert_eq!(
        read(Format::Grid, &text).unwrap_err()[0].message(),
        "the level has more than 131,072 objects"
    );
}

/// Column, row, class, image, direction, whether it is bizarro, and two Misc values.
type Sketch = (u8, u8, &'static str, u8, u8, bool, &'static str, &'static str);

fn sketch() -> impl Strategy<Value = Sketch> {
    let class = prop::sample::select(&["Floor", "Floor", "Floor", "Wall", "Box"][..]);
    let misc = || prop_oneof![9 => Just("0"), 1 => prop::sample::select(&["65535", "$Man", "HIT", "#ask", "%0"][..])];
    let rarely = |most: u8| prop_oneof![9 => Just(0), 1 => 0..=most];
    (1..=20_u8, 1..=2_u8, class, rarely(255), rarely(7), prop::bool::weighted(0.1), misc(), misc())
}

fn level(glossary: &Glossary<'_>, title: &str, sketches: &[Sketch]) -> Level {
    let placements = sketches.iter().map(|&(x, y, class, image, dir, is_bizarro, misc1, misc3)| {
        let misc = [misc1, "0", misc3].map(|word| glossary.value(word).unwrap());
        Placement { class: glossary.class(class).unwrap(), x, y, image, dir, is_bizarro, misc }
    });
    let title = glossary.text(title).unwrap();
    let draft = Draft {
        size: Some((20, 2)),
        code: 7,
        strings: vec![title.clone()],
        title,
        placements: placements.collect(),
        ..Draft::default()
    };
    glossary.finish(draft, "").unwrap().0
}

#[test]
fn a_title_with_a_damaged_escape_is_written_so_that_it_reads_again() {
    let mut collection = Collection::default();
    collection.push(with_glossary("", |glossary| level(glossary, "R\u{1e}é\"", &[])), Vec::new());
    let again = with_glossary(&as_grid(&collection), grid::read).unwrap();
    assert_eq!(*again.levels[0].title, *b"R\x1f\x1e\xc3\xa9\"\\");
}

#[test]
fn a_run_of_like_objects_keeps_each_direction_when_saved() {
    let row =
        [(1, 0), (2, 0), (3, 4), (4, 6)].map(|(x, dir)| (x, 1, "Box", 0, dir, false, "0", "0"));
    let original = with_glossary("", |glossary| level(glossary, "", &row));
    let mut file = LevelFile::new(Archive::default()).unwrap();
    file.put(0, &original);
    let saved = file.level(0, &original.program).unwrap();
    assert!(saved.placements.iter().map(|object| object.dir).eq([0, 0, 4, 6]));
}

proptest! {
    #![proptest_config(xtask::seeded(48))]

    #[test]
    fn a_level_is_the_same_after_every_format(
        title in r#"([ a;"é]|\\[n1bc\\]|\\x0[1-9]|\\iBox:0\\){0,8}"#,
        sketches in prop::collection::vec(sketch(), 0..150),
    ) {
        let original = with_glossary("", |glossary| level(glossary, &title, &sketches));
        let mut collection = Collection::default();
        collection.push(original.clone(), crate::Input::parse_all("UP UP 3,1").unwrap());
        let mut as_records = String::new();
        records::write(&mut as_records, &collection).unwrap();
        let texts = [with_glossary(&as_grid(&collection), grid::read).unwrap(), with_glossary(&as_records, records::read).unwrap()];
        let mut file = LevelFile::new(Archive::default()).unwrap();
        file.put(0, &original);
        let binary = file.level(0, &original.program).unwrap();
        for again in [&texts[0].levels[0], &texts[1].levels[0], &binary] {
            prop_assert_eq!(&again.placements, &original.placements);
            prop_assert_eq!((again.title(), again.code), (original.title(), 7));
            prop_assert_eq!(again.strings.concat(), again.title.to_vec());
        }
        prop_assert!(texts.iter().all(|again| again.solutions == collection.solutions));
    }
}
