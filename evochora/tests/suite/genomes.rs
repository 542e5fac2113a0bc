//! A run's folder gives back the body of every organism as it was born, and why it was so.

use std::collections::BTreeSet;

use evochora::checkpoint::Checkpoint;
use evochora::diff::Diff;
use evochora::extract::Extract;
use evochora::genomes::{Cause, Genome, Store};
use evochora::{FileLoader, Machine};

use crate::lab::Lab;

const RUN: &str = "run --config lab.conf";
/// It notes its energy in a cell and hands its whole body on, so every seventh tick has a new genome.
const RELAY: &str = "NRG %DR0; PPKI %DR0 0|1; SEKI -1|0; NRG %DR0; SUBI %DR0 DATA:13
                     SETV %DR1 1|0; FORK %DR1 %DR0 %DR1";

/// Steps a machine, and holds each newborn against the store. Gives their number.
fn assert_newborns_are_stored(mut machine: Machine, until: u64, store: &Store) -> u64 {
    let before = machine.totals().births();
    while machine.tick() < until {
        let last = machine.totals().births();
        machine.step();
        for child in machine.organisms().filter(|one| one.id() > last) {
            let entry = store.born_with(child.id()).unwrap();
            let diff = Diff::new(&entry.genome().unwrap(), &Genome::of_organism(&machine, child));
            assert_eq!(
                (entry.hash(), &*diff.summary()),
                (child.genome(), "no instruction differs")
            );
            let owns_empty_cells = child.body().any(|cell| cell.molecule().is_empty());
            for extract in [Extract::of_entry(entry).unwrap(), Extract::new(&machine, child)] {
                assert_eq!(
                    (extract.is_as_born(), extract.has_changed()),
                    (!owns_empty_cells, false)
                );
                assert_eq!(extract.source().contains("owns empty cells"), owns_empty_cells);
            }
            let parents = store.born_with(child.parent().unwrap());
            assert!(Some(entry) == parents || entry.parent() == parents);
        }
    }
    machine.totals().births() - before
}

fn machine(lab: &Lab, file: &str) -> Machine {
    Checkpoint::load(&FileLoader, lab.path(file)).unwrap().into_machine()
}

fn store(lab: &Lab, folder: &str) -> Store {
    Store::open(lab.path(folder)).unwrap()
}

#[test]
fn every_body_is_stored_as_it_was_born() {
    let ([first, second], [_, bounded]) = (Lab::in_each_dialect(), Lab::in_each_dialect());
    bounded.write("lab.conf", bounded.text("lab.conf") + "environment.topology = BOUND");
    for lab in [first, second, bounded] {
        lab.ok(&format!("{RUN} --ticks 0 --checkpoint start"));
        lab.ok(&format!("{RUN} --ticks 3000 --out data"));
        assert!(assert_newborns_are_stored(machine(&lab, "start"), 3000, &store(&lab, "data")) > 2);
    }
}

#[test]
fn an_extracted_genome_is_a_founder_with_that_hash() {
    for lab in Lab::in_each_dialect() {
        lab.ok("sweep --config lab.conf --ticks 1500 --seeds 42 --out sweep");
        let rows = lab.rows("sweep/seed-42/organisms.csv");
        for hash in BTreeSet::from_iter(rows.iter().map(|row| &row["genome"])) {
            lab.is_quiet(&format!("extract sweep/seed-42 --genome {} --out g.evo", &hash[..7]));
            lab.ok("run g.evo --shape 120x24 --at 50,9 --ticks 0 --out again --overwrite");
            assert_eq!(lab.rows("again/organisms.csv")[0]["genome"], *hash);
            assert!(
                lab.ok(&format!("diff sweep/seed-42 {hash} g.evo"))
                    .ends_with("No instruction differs.\n")
            );
        }
        lab.refuses("extract sweep --genome 1", 1, "the folder of one run, such as sweep");
    }
}

#[test]
fn each_way_of_mutating_is_told_from_the_others() {
    let calm =
        "mutation { rate = 0, substitution = 0, insertion = 0, deletion = 0, duplication = 0 }
        mutation.cosmic-rays = 0, sources { seed = off, geyser = off, solar = off }
        organisms = [{ program = relay.evo, initialEnergy = 1000 }]\n";
    let plugins = "plugin-options { GeneSubstitutionPlugin.substitutionRate = 0,
        GeneDeletionPlugin.deletionRate = 0, GeneInsertionPlugin.mutationRate = 0,
        GeneDuplicationPlugin.duplicationRate = 0 }\n";
    let own = [
        ("mutation.substitution = 1", Cause::Substitution),
        ("mutation.insertion = 1", Cause::Insertion),
        ("mutation.deletion = 1", Cause::Deletion),
        ("mutation.duplication = 1", Cause::Duplication),
    ];
    let of_plugins = [
        ("plugin-options.GeneSubstitutionPlugin.substitutionRate = 1", Cause::Substitution),
        ("plugin-options.GeneInsertionPlugin.mutationRate = 1", Cause::Insertion),
        ("plugin-options.GeneDeletionPlugin.deletionRate = 1", Cause::Deletion),
        ("plugin-options.GeneDuplicationPlugin.duplicationRate = 1", Cause::Duplication),
    ];
    let [first, second] = Lab::in_each_dialect();
    for (lab, plugins, ways) in
        [(&first, "", own), (&second, plugins, own), (&second, plugins, of_plugins)]
    {
        lab.write("relay.evo", "L: SEKI -1|0; SETI %DR0 DATA:500; SETV %DR1 1|0; FORK %DR1 %DR0 %DR1; .ORG 60|0; JMPI L");
        for (setting, cause) in ways {
            lab.write("one.conf", format!("{}\n{calm}{plugins}{setting}", lab.text("lab.conf")));
            lab.ok("run --config one.conf --ticks 9 --out data --overwrite");
            assert_eq!(store(lab, "data").born_with(2).unwrap().causes(), [cause], "{setting}");
        }
    }
}

#[test]
fn a_miswritten_copy_is_a_copying_error() {
    for dialect in [1, 2] {
        let lab = Lab::new();
        let flags = "--shape 120x24 --energy 500000 --mutation-rate 0.02 --ticks 700";
        lab.ok(&format!("run ancestor.evo --dialect {dialect} {flags} --out data"));
        assert_eq!(store(&lab, "data").born_with(2).unwrap().causes(), [Cause::CopyingError]);
    }
}

#[test]
fn a_copy_that_the_code_gets_wrong_is_no_copying_error_at_any_rate() {
    for flags in ["--dialect 1", "--dialect 2", "--mutation-rate 0.000001"] {
        let lab = Lab::new();
        lab.write("bare.evo", "SETI %DR0 DATA:50; SETV %DR1 0|1; SMRI DATA:1; FORK %DR1 %DR0 %DR1");
        lab.ok(&format!("run bare.evo {flags} --shape 60x4 --ticks 4 --out bare"));
        assert_eq!(store(&lab, "bare").born_with(2).unwrap().causes(), [Cause::FaultyReplication]);
    }
}

#[test]
fn a_long_line_is_compact_and_whole_also_where_the_hash_passes_over_its_changes() {
    for dialect in [1, 2] {
        let lab = Lab::new();
        lab.write("relay.evo", RELAY);
        let run = format!("run relay.evo --dialect {dialect} --shape 40x4 --energy 30000");
        lab.ok(&format!("{run} --ticks 0 --checkpoint start"));
        lab.ok(&format!("{run} --ticks 1500 --out whole"));
        lab.ok(&format!("{run} --ticks 440 --out parts --checkpoint c"));
        for ticks in [15, 500, 545] {
            lab.ok(&format!("resume c --ticks {ticks} --out parts --checkpoint c"));
        }
        assert_eq!(lab.bytes("parts/genomes.bin"), lab.bytes("whole/genomes.bin"));
        assert!(lab.bytes("whole/genomes.bin").len() < 215 * 55);

        let store = store(&lab, "whole");
        assert_eq!(assert_newborns_are_stored(machine(&lab, "start"), 1500, &store), 214);
        let last = store.find("@215").unwrap();
        assert_eq!((last.descent().len(), last.causes()), (215, &[Cause::ChangedParent][..]));
        assert_eq!(last.name().ends_with("@215"), dialect == 2);
        assert_eq!(store.find(&last.name()).unwrap(), last);
        let steps = |line| lab.json(line)["steps"].as_array().unwrap().len();
        assert_eq!(steps("diff whole @215 --descent"), 214);
        assert_eq!(steps("diff whole @200 @215 --descent"), 15);
        lab.refuses("diff whole @215 @200 --descent", 1, "does not descend from");
    }
}

#[test]
fn a_folder_that_begins_at_a_checkpoint_stores_the_living_and_all_their_young() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 1000 --checkpoint start"));
        lab.ok("resume start --until 3000 --out whole");
        lab.ok("resume start --ticks 0 --out parts --checkpoint c");
        lab.ok("resume c --ticks 400 --out parts --checkpoint c");
        lab.ok("resume c --until 3000 --out parts");
        assert_eq!(lab.bytes("parts/genomes.bin"), lab.bytes("whole/genomes.bin"));
        let (store, start) = (store(&lab, "whole"), machine(&lab, "start"));
        for organism in start.organisms() {
            let entry = store.born_with(organism.id()).unwrap();
            assert_eq!((entry.hash(), entry.parent()), (organism.genome(), None));
        }
        assert!(assert_newborns_are_stored(start, 3000, &store) > 2);
    }
}

#[test]
fn a_folder_of_the_first_release_goes_on_as_it_was_and_says_what_it_lacks() {
    let lab = Lab::new();
    lab.add_stored("checkpoint-1", "old");
    lab.ok("resume old/run.ckpt --ticks 600 --out old");
    let last = lab.rows("old/series.csv").pop().unwrap();
    assert!(!lab.path("old/genomes.bin").exists() && !last.contains_key("mean_age"));
    lab.is_quiet("report old");
    assert!(lab.text("old/report.html").contains("Without genomes.bin"));
    for verb in ["extract old --genome", "diff old"] {
        lab.refuses(&format!("{verb} {}", last["top_genome"]), 1, "old has no stored genomes");
    }
    lab.refuses("repeat old", 1, "an earlier release began has none");
    lab.is_quiet("phylogeny old --format newick --genomes");
    lab.warns("phylogeny old --format alife --genomes", "old lacks genomes.bin");
}

/// Each sample is of `run --config lab.conf --ticks 1500`.
#[test]
fn a_store_of_version_1_is_read_in_either_dialect() {
    let lab = Lab::new();
    lab.add_stored("genomes-1", ".");
    let lines = [
        "diff dialect-1 @8 --descent",
        "diff dialect-2 @7 --context 1",
        "diff dialect-2 @1 @12 --json",
        "extract dialect-2 --organism 8",
    ];
    insta::assert_snapshot!(lines.map(|line| format!("$ {line}\n{}", lab.ok(line))).concat());
}

#[test]
fn a_wrong_name_or_a_damaged_store_is_refused_with_the_cause() {
    let lab = Lab::new();
    lab.write("relay.evo", RELAY);
    lab.ok("run relay.evo --shape 40x4 --energy 30000 --ticks 700 --out data --checkpoint c");
    for (line, status, reason) in [
        ("extract data --genome g7", 1, "give more of the hash"),
        ("extract data --genome 0123456789", 1, "has no genome `0123456789`"),
        ("extract data --genome best", 1, "not the name of a genome"),
        ("extract data --organism 999", 1, "has no organism 999"),
        ("extract data", 2, "say which genome"),
        ("extract c --genome 7", 2, "not a checkpoint"),
        ("extract data --organism 1 --out data/genomes.bin", 2, "would replace"),
        ("phylogeny data --out data/series.csv", 2, "would replace"),
        ("diff data @1", 1, "has no parent"),
        ("diff data @1 absent.evo", 1, "cannot read absent.evo"),
        ("diff data relay.evo", 2, "a program has no parent"),
        ("diff c @1", 2, "in place of a checkpoint"),
        ("diff absent @1", 1, "cannot read absent"),
        ("diff relay.evo relay.evo --descent", 2, "give two programs"),
    ] {
        lab.refuses(line, status, reason);
    }
    let (whole, before) = (lab.bytes("data/genomes.bin"), lab.data("data"));
    let changed = |at: usize| {
        let mut bytes = whole.clone();
        bytes[at] ^= 2;
        lab.write("data/genomes.bin", bytes);
    };
    changed(8);
    lab.refuses("diff data @2", 1, "it has version 3, and this release reads version 1");
    changed(whole.len() - 6);
    lab.refuses("diff data @2", 1, "it is damaged at byte");
    lab.refuses("resume c --ticks 1 --out data", 1, "it is damaged at byte");
    lab.refuses("resume c --ticks 1 --out data --overwrite", 1, "it is damaged at byte");
    lab.write("data/genomes.bin", &whole[..100]);
    lab.warns("report data", "genomes.bin is cut or of another run");
    lab.write("data/genomes.bin", &whole[..whole.len() - 3]);
    lab.ok("diff data @2");
    lab.refuses("resume c --ticks 1 --out data", 1, "move the file away");
    assert_eq!(lab.data("data"), before);
    // What a crash leaves after the checkpoint is dropped.
    lab.write("data/genomes.bin", [&whole[..], &[3, 0, 0, 0, 0, 0, 0, 0, 0]].concat());
    lab.ok("resume c --ticks 0 --out data");
    assert_eq!(lab.bytes("data/genomes.bin"), whole);
}

#[test]
fn no_changed_byte_of_a_store_gives_another_genome() {
    let lab = Lab::new();
    lab.add_stored("genomes-1/dialect-1", "data");
    let read = || -> Result<Vec<String>, evochora::Diagnostic> {
        let store = Store::open(lab.path("data"))?;
        store.entries().map(|entry| Ok(entry.genome()?.source())).collect()
    };
    let (whole, genomes) = (lab.bytes("data/genomes.bin"), read().unwrap());
    for at in (0..whole.len()).step_by(3) {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x81;
        lab.write("data/genomes.bin", bytes);
        assert!(read().ok().is_none_or(|found| genomes.starts_with(&found)), "{at}");
    }
}
