//! A run's family tree is that of its organisms' rows, however deep or broken.

use std::collections::BTreeSet;

use crate::lab::Lab;

const HEADS: &str = "id,parent,born,died,genome,cells\n";

#[test]
fn several_founders_and_a_genome_that_comes_back_make_one_tree() {
    let lab = Lab::new();
    let rows = "4,3,30,50,ga,5\n1,,0,40,ga,5\n2,,0,,gc,7\n3,1,10,45,gb,6\n5,1,35,,gd,5\n";
    lab.write("data/organisms.csv", format!("{HEADS}{rows}"));
    assert_eq!(lab.ok("phylogeny data --format newick"), "(((4:20)3:10,5:35)1:0,2:0);\n");
    let short = |line| lab.ok(line).replace("000000000000000", "");
    assert_eq!(short("phylogeny data --format newick --genomes"), "((gb:10,gd:35)ga:0,gc:0);\n");
    insta::assert_snapshot!(
        short("phylogeny data --format alife") + &short("phylogeny data --genomes --one-root")
    );
}

#[test]
fn a_tree_may_be_deeper_than_any_stack() {
    const DEPTH: usize = 100_000;
    let lab = Lab::new();
    let rows: String = (2..=DEPTH).map(|id| format!("{id},{},{id},,g{id:x},1\n", id - 1)).collect();
    lab.write("data/organisms.csv", format!("{HEADS}1,,0,,g1,1\n{rows}"));
    let tree = lab.ok("phylogeny data --format newick");
    assert_eq!(tree.find(&DEPTH.to_string()), Some(DEPTH - 1));
    assert!(tree.ends_with(")3:1)2:2)1:0;\n"));
}

#[test]
fn rows_that_are_missing_or_wrong_are_named() {
    let lab = Lab::new();
    lab.refuses("phylogeny data", 1, "cannot read data");
    lab.write("data/organisms.csv", HEADS);
    lab.refuses("phylogeny data", 1, "it has no organisms");
    lab.write("data/organisms.csv", format!("{HEADS}2,3,5,9,ga,1\n3,2,6,9,ga,1\n"));
    lab.warns("phylogeny data", "lacks the parent of 1 organism");
    lab.write("data/organisms.csv", format!("{HEADS}1,,0,,=1+1,1\n"));
    lab.refuses("phylogeny data", 1, "organism 1 has `=1+1` where `genome` needs a hash");
}

#[test]
fn each_genome_of_a_run_has_one_node_with_its_cause() {
    for lab in Lab::in_each_dialect() {
        lab.ok("run --config lab.conf --ticks 3000 --out data");
        lab.is_quiet("phylogeny data --genomes --out tree.csv");
        let (nodes, organisms) = (lab.rows("tree.csv"), lab.rows("data/organisms.csv"));
        let hashes = BTreeSet::from_iter(organisms.iter().map(|row| &row["genome"]));
        assert_eq!(nodes.len(), hashes.len());
        for node in &nodes {
            let carriers = organisms.iter().filter(|row| row["genome"] == node["genome"]);
            assert_eq!(node["organisms"], carriers.count().to_string());
            let is_root = node["ancestor_list"] == "[none]";
            assert_eq!((node["cause"] == "founder", node["change"].is_empty()), (is_root, is_root));
        }
    }
}

#[test]
fn the_living_of_a_killed_run_are_in_its_tree_and_its_report() {
    for lab in Lab::in_each_dialect() {
        lab.ok("run --config lab.conf --ticks 2000 --out data");
        let trees = || ["", " --genomes"].map(|flag| lab.ok(&format!("phylogeny data{flag}")));
        let lineages = || {
            lab.ok("report data");
            lab.text("data/report.html").split_once("Lineages").unwrap().1.to_owned()
        };
        let (whole, rows) = ((trees(), lineages()), lab.text("data/organisms.csv"));
        let dead = rows.split_inclusive('\n').filter(|row| row.split(',').nth(5) != Some(""));
        lab.write("data/organisms.csv", String::from_iter(dead));
        assert!(lab.text("data/organisms.csv").len() < rows.len());
        assert_eq!((trees(), lineages()), whole);
        lab.warns("phylogeny data", "still going, or was killed");
        lab.warns("report data", "count as alive");
    }
}
