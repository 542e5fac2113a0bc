//! Levels and solutions for Sokoban's own tools.

use std::fs;

use crate::support::{command, empty_set, folder, succeed};

#[test]
fn a_collection_comes_out_as_it_went_in() {
    let text = "  ####\n###  #\n#@ $.#\n######\nTitle: Café\nAuthor: A model\n\nSolution\nrR\n\n\
                #####\n#+$ #\n#  *#\n#####\n-\n ###\n";
    let folder = empty_set();
    fs::write(folder.path().join("in"), text).unwrap();
    succeed(folder.path(), "import g in");
    assert_eq!(succeed(folder.path(), "export g --format xsb --solutions"), text);
}

#[test]
fn open_edges_get_walls_and_other_games_are_left_out() {
    let rules = b"($Floor (Density 1)) ($Pit) ($Box) ($Me Player) ($Ice)";
    let levels = b"heromesh grid 1\n@ = Floor Me\nb = Floor Box\no = Floor Pit\ni = Ice\n\
                   level \"\"\n@bo\nlevel \"\"\n@boi\nlevel \"\"\n@b";
    let folder = folder(&[("s.class", rules), ("in", levels)]);
    succeed(folder.path(), "import s in");
    insta::assert_snapshot!(succeed(folder.path(), "export s --format xsb --role goal=Pit"));
    assert_eq!(command(folder.path(), "export s --format xsb --role goal=Pit --level 2").0, 1);
}

#[test]
fn solutions_go_in_and_out_as_lurd() {
    let folder = empty_set();
    let folder = folder.path();
    fs::write(folder.join("in"), "#@$.#\n\n#.$  @#\n\n#@ $ .#").unwrap();
    succeed(folder, "import g in");
    fs::write(folder.join("moves"), "r\n\n3r\n").unwrap();
    assert_eq!(succeed(folder, "import g moves"), "g/g: 2 solutions recorded\n");
    assert_eq!(succeed(folder, "export g --format lurd"), "R\n\nrRR\n");
    fs::write(folder.join("moves"), "ll\nL").unwrap();
    assert_eq!(command(folder, "import g moves --level 4").0, 1);
    succeed(folder, "import g moves --level 2");
    assert_eq!(succeed(folder, "export g --format lurd --level 2"), "llL\n");
    assert!(succeed(folder, "run g --level 3 --lurd r2R").ends_with("won after 3 keys\n"));
    assert!(succeed(folder, "solve g --lurd").contains("\nrRR\n"));
    assert_eq!(command(folder, "run g --level 3 --lurd rx").0, 2);
}

#[test]
fn a_run_of_moves_may_be_split_across_lines() {
    let folder = empty_set();
    let folder = folder.path();
    fs::write(folder.join("in"), "#@11-$.#").unwrap();
    for moves in ["1\n2r", "1\r\n1\r\nrR\r\n", "2(r\n5\nr\n)"] {
        succeed(folder, "import g in --sync");
        fs::write(folder.join("g/g.solution"), "").unwrap();
        fs::write(folder.join("moves"), moves).unwrap();
        assert_eq!(succeed(folder, "import g moves --level 1"), "g/g: 1 solution recorded\n");
    }
    fs::write(folder.join("moves"), "r11\n\nr").unwrap();
    assert!(command(folder, "import g moves").1.contains("moves:1"));
}
