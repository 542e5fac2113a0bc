//! What an editor with pictures needs: painting grids, the code that a move ran, and unpacking.

use heromesh::edit::{Brush, Sketch};
use heromesh::import::Reader;
use heromesh::render::Board;
use heromesh::{
    Input, Level, Machine, MemoryLoader, Program, PuzzleSet, SetFiles, Settings, Source, Timeline,
    compile,
};
use proptest::prelude::*;

const GRID: &str = "heromesh grid 1
# = $Wall
. = $Floor ; bare
_ =

level \"One\"
##

level \"Two\"
h = $Floor $Corn
  #.h ; top
; between
  #..
solution RIGHT
world bizarro
___
_#_

h = $Wall
level \"Three\"
h.
";

fn program(rules: &str) -> Program {
    compile(&Source::new("yard.class", rules), &MemoryLoader::new()).unwrap()
}

fn yard() -> Program {
    program("($Floor) ($Wall) ($Corn) ($Hen)")
}

fn second() -> Sketch {
    Sketch::open(&yard(), &Source::new("yard.grid", GRID), 1).unwrap()
}

fn brush(sketch: &Sketch, objects: &str) -> Brush {
    sketch.brushes().into_iter().find(|brush| brush.objects() == objects).unwrap()
}

fn levels(text: &str) -> Vec<Level> {
    Reader::new(&yard()).read(&Source::new("yard.grid", text)).unwrap().levels().to_vec()
}

#[test]
fn painting_changes_only_the_rows_and_adds_the_symbols_that_they_need() {
    let mut sketch = second();
    assert_eq!(sketch.to_string(), GRID);
    let hen = brush(&sketch, "$Hen");
    assert_eq!(hen.symbol(), None);
    sketch.paint(0, 0, &brush(&sketch, "$Floor $Corn"));
    sketch.paint(1, 0, &hen);
    sketch.paint(1, 1, &hen);
    sketch.paint(3, 0, &hen);
    let expected =
        GRID.replace("  #.h ; top", "H = $Floor $Hen\n  hHh ; top").replace("  #..", "  #H.");
    assert_eq!(sketch.to_string(), expected);
}

#[test]
fn a_new_level_is_a_room_at_the_end() {
    let last = Sketch::open(&yard(), &Source::new("yard.grid", GRID), 2).unwrap();
    let levels = levels(&last.with_new_level());
    assert_eq!((levels.len(), levels[3].width(), levels[3].height()), (4, 9, 7));
    let error = Sketch::open(&yard(), &Source::new("yard.grid", GRID), 3).unwrap_err();
    assert_eq!(error.message(), "`yard.grid` has no level 4");
}

proptest! {
    #![proptest_config(xtask::seeded(32))]

    #[test]
    fn a_sketch_reads_back_as_it_looks_and_spares_the_other_levels(
        size in [1..6_usize, 1..6_usize],
        strokes in prop::collection::vec((0..6_usize, 0..6_usize, 0..5_usize), 0..12),
    ) {
        let mut sketch = second();
        let brushes = sketch.brushes();
        sketch.resize(size);
        for (x, y, index) in strokes {
            sketch.paint(x, y, &brushes[index]);
        }
        let game = |level: &Level| Machine::new(level, &Settings::default());
        let (old, new) = (levels(GRID), levels(&sketch.to_string()));
        for index in [0, 2] {
            let [old, new] = [&old, &new].map(|levels| Board::of(&game(&levels[index])));
            prop_assert_eq!((old.field(), old.legend()), (new.field(), new.legend()));
        }
        prop_assert_eq!([new[1].width(), new[1].height()].map(usize::from), size);
        let cells = (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y)));
        let drawn: usize = cells.map(|(x, y)| sketch.sprites(x, y).len()).sum();
        prop_assert_eq!(game(&new[1]).objects().count(), drawn);
    }
}

#[test]
fn a_timeline_tells_the_lines_that_its_last_move_ran() {
    let program = program(
        "(&twice\n2 *)\n($Bell Input\n('A 1 &twice =@rung)\n('B @rung if\n3 =@rung\nthen))",
    );
    let level = Level::parse(&program, &Source::new("level.txt", "D 1 1\nF $Bell")).unwrap();
    let mut timeline = Timeline::new(Machine::new(&level, &Settings::default()));
    assert!(timeline.last_addresses().is_empty());
    let mut runs = |key: &str| {
        timeline.step(key.parse::<Input>().unwrap());
        let places = timeline.last_addresses().into_iter().filter_map(|at| program.location(at));
        let lines: Vec<usize> = places.map(|place| place.line()).collect();
        [2, 4, 6].map(|line| lines.contains(&line))
    };
    assert_eq!(runs("B"), [false, false, false]);
    assert_eq!(runs("A"), [true, true, false]);
    assert_eq!(runs("B"), [false, false, true]);
}

#[test]
fn an_unpacked_archive_is_a_set() {
    let mut archive = Vec::new();
    for ending in ["class", "level", "solution"] {
        let bytes = std::fs::read(format!("examples/sokoban.{ending}")).unwrap();
        let [a, b, c, d] = (bytes.len() as u32).to_le_bytes();
        archive.extend(format!("OTHER.{}\0", ending.to_uppercase()).bytes());
        archive.extend([c, d, a, b].into_iter().chain(bytes));
    }
    let loader = MemoryLoader::new().with("game.fhm", archive);
    let files = SetFiles::open(&loader, "game.fhm").unwrap().unpacked().into_iter();
    let loose = files.fold(MemoryLoader::new(), |loader, (path, bytes)| loader.with(path, bytes));
    let set = PuzzleSet::load(&loose, "game").unwrap();
    assert!(set.solution(1).unwrap().is_some());
}
