//! What configurations mean, and how their mistakes are told.

use common::{Diagnostics, MemoryLoader, Source};

use super::Config;
use super::keys::Inputs;
use super::options::Options;
use crate::{
    Dialect, EnergySource, LabelMatching, Molecule, MoleculeType, Mutation, Ownership, Plugin,
    Policy, Rule, Settings, Thermodynamics, Topology,
};

/// The options and the warnings of a file and its overrides.
fn read_with(text: &str, overrides: &[&str]) -> Result<(Options, Diagnostics), Diagnostics> {
    read_as(Dialect::One, text, overrides)
}

fn read_as(
    dialect: Dialect,
    text: &str,
    overrides: &[&str],
) -> Result<(Options, Diagnostics), Diagnostics> {
    let overrides: Vec<Source> = overrides.iter().map(|line| Source::new("--set", *line)).collect();
    let inputs = Inputs {
        file: Some(&Source::new("test.conf", text)),
        overrides: &overrides,
        variables: &Default::default(),
        fixed: &[vec!["environment", "shape"]],
        sign: None,
    };
    let mut warnings = Diagnostics::new();
    Ok((
        Options::read(&inputs, dialect, Default::default(), &MemoryLoader::new(), &mut warnings)?,
        warnings,
    ))
}

fn read(text: &str) -> Result<Options, Diagnostics> {
    read_with(text, &[]).map(|(options, _)| options)
}

fn in_pipeline(options: &str) -> String {
    format!(
        "pipeline {{ dir = ${{user.dir}}/data\n services.simulation-engine {{ className = Engine\n\
         options {{ samplingInterval = 1\n{options}\n}} }} }}\nnode.all = ${{pipeline}}\n"
    )
}

#[test]
fn an_empty_file_changes_nothing() {
    assert_eq!(read("").unwrap().settings, Settings::default());
}

#[test]
fn keys_mean_the_same_in_the_pipeline_and_at_the_top() {
    let options = "seed = 7, ticks = 1e6, environment { shape = [40, 30], topology = TORUS }
        organisms = [{ program = a.evo, initialEnergy = 5, placement.positions = [1, -2] }]
        tickPlugins = [{ className = org.evochora.GeyserCreator, options.count = 3 }]
        runtime.organism { max-energy = 9, max-entropy = 8, error-penalty-cost = 0 }
        mutation { rate = 0.1, substitution = 0.2, insertion = 0.3, deletion = 0.4 }
        mutation { duplication = 0.5, cosmic-rays = 2, decay = 10 }";
    let limits = Thermodynamics::default().with_max_energy(9).with_max_entropy(8);
    let mutation = Mutation::default().with_write_rate(0.1).with_substitution(0.2);
    let mutation = mutation.with_insertion(0.3).with_deletion(0.4).with_duplication(0.5);
    let expected = Settings::default()
        .with_seed(7)
        .with_source(EnergySource::geysers(3, 100, 100_000, 3))
        .with_thermodynamics(limits.with_error_penalty(0))
        .with_mutation(mutation.with_cosmic_rays(2.0).with_decay(10));
    for text in [options, &in_pipeline(options)] {
        let config = read(text).unwrap();
        assert_eq!(config.settings, expected);
        assert_eq!(config.shape.unwrap().extents(), [40, 30]);
        assert_eq!(config.ticks, Some(1_000_000));
        let founder = &config.founders[0];
        assert_eq!((founder.start.clone(), founder.energy), (Some(vec![1, -2]), Some(5)));
    }
}

#[test]
fn top_level_keys_adjust_the_pipeline() {
    let plugins = "seed = 1, tickPlugins = [{ className = GeyserCreator, options.count = 3 }
        { className = SeedEnergyCreator }]";
    let changes = "n = 2, seed = ${n}, sources { geyser.interval = 7, seed = off, solar = on }";
    let expected = Settings::default()
        .with_seed(2)
        .with_source(EnergySource::geysers(3, 7, 100_000, 3))
        .with_source(EnergySource::SOLAR);
    assert_eq!(read(&(in_pipeline(plugins) + changes)).unwrap().settings, expected);
}

#[test]
fn an_instruction_beats_its_family_and_a_type_beats_the_default_rule() {
    let text = in_pipeline(
        r#"runtime.thermodynamics { default.options.base-energy = 2, overrides {
            families."org.evochora.NopInstruction".options.base-energy = 3
            families.StackInstruction { className = FixedCostPolicy, options.energy-cost = 4 }
            instructions."dup, PEKI".options {
                read-rules.own { _default.energy = 1, data { entropy-permille = 5 } }
                write-rules.ENERGY.entropy = -6
            }
        } }"#,
    );
    let reading = |policy: Policy, kind| policy.with_read(Ownership::Own, kind, Rule::new(1, 0));
    let rules = (MoleculeType::all(Dialect::One).iter().copied().fold(Policy::new(0, 0), reading))
        .with_read(Ownership::Own, MoleculeType::Data, Rule::new(0, 0).with_permille(0, 5))
        .with_write(MoleculeType::Energy, Rule::new(0, -6));
    let mut expected = Thermodynamics::new(Policy::new(2, 0))
        .with_policy("NOP", Policy::new(3, 0))
        .with_policy("DUP", rules.clone())
        .with_policy("PEKI", rules);
    for mnemonic in ["SWAP", "DROP", "ROT"] {
        expected = expected.with_policy(mnemonic, Policy::new(4, 1));
    }
    assert_eq!(read(&text).unwrap().settings.thermodynamics, expected);
}

#[test]
fn a_short_file_keeps_the_standard_prices_that_it_does_not_name() {
    let config = read("runtime.thermodynamics.default.options.base-energy = 2").unwrap();
    let expected = Thermodynamics::default().with_default_policy(Policy::new(2, 1));
    assert_eq!(config.settings.thermodynamics, expected);
}

#[test]
fn a_policy_outside_instructions_is_ignored_with_a_warning() {
    let text = "runtime.thermodynamics.overrides.NOP.options.base-energy = 0";
    let (config, warnings) = read_with(text, &[]).unwrap();
    assert_eq!(config.settings, Settings::default());
    insta::assert_snapshot!(warnings);
}

#[test]
fn every_mistake_is_reported_with_a_hint() {
    let text = r#"sead = 1
environment { shape = [40, 0], topology = BOUNDED }
organisms = [{ initalEnergy = 5 }]
tickPlugins = [{ className = org.evochora.GeiserCreator }]
sources.solar.colour = red
mutation.rate = −0.5
runtime.thermodynamics.overrides.instructions {
  "PEEK, POEK".options.write-rules.ENERGIE.energy = 1
  PEEK = 3
}"#;
    insta::assert_snapshot!(read(text).unwrap_err());
}

#[test]
fn a_misspelt_path_to_the_engine_is_not_passed_over() {
    let error = read("pipeline.services.simulation-engin.options.seed = 1").unwrap_err();
    assert_eq!(error[0].hints(), ["did you mean `simulation-engine`?"]);
    let error = read(&in_pipeline("tickPlugin = []")).unwrap_err();
    assert_eq!(error[0].hints(), ["did you mean `tickPlugins`?"]);
}

const LONG: &str = "pipeline.services.simulation-engine.options";

#[test]
fn the_last_override_wins_under_either_spelling_of_its_key() {
    let (short, long) = ("ticks = 5", &*format!("{LONG}.ticks = 7"));
    for file in ["ticks = 3", &in_pipeline("ticks = 3"), "n = 3, ticks = ${n}"] {
        let ticks = |overrides: &[&str]| read_with(file, overrides).unwrap().0.ticks;
        assert_eq!([ticks(&[short]), ticks(&[long])], [Some(5), Some(7)]);
        assert_eq!([ticks(&[long, short]), ticks(&[short, long])], [Some(5), Some(7)]);
    }
    assert_eq!(read_with("n = 3, ticks = ${n}", &["n = 4"]).unwrap().0.ticks, Some(4));
}

#[test]
fn a_list_is_extended_under_either_spelling_of_its_key() {
    let list = "organisms = [{ program = a.evo }]";
    for (file, key) in [(&*in_pipeline(list), "organisms"), (list, &format!("{LONG}.organisms"))] {
        let (options, _) = read_with(file, &[&format!("{key} += {{ program = b.evo }}")]).unwrap();
        assert_eq!(options.founders.len(), 2);
    }
}

#[test]
fn a_long_key_in_an_override_does_not_make_the_prices_a_whole_table() {
    let file = "runtime.thermodynamics.default.options.base-energy = 2";
    let (options, _) = read_with(file, &[&format!("{LONG}.ticks = 7")]).unwrap();
    assert_eq!(options.settings, read(file).unwrap().settings);
}

#[test]
fn an_override_that_changes_nothing_is_never_passed_over_in_silence() {
    let told = [
        "mutation-rate = 0.5",
        "pipeline.services.simulation-engine.ticks = 7",
        "environment.shape.0 = 5",
        "samplingInterval = 5",
        "pipeline.dir = here",
        "environment.shape = [5]",
    ]
    .map(|line| match read_with(&in_pipeline(""), &[line]) {
        Ok((_, told)) | Err(told) => told.to_string(),
    });
    insta::assert_snapshot!(told.join("\n\n"));
}

fn settings_of_two(text: &str) -> Settings {
    let (options, warnings) =
        read_as(Dialect::Two, text, &[]).unwrap_or_else(|errors| panic!("{errors}"));
    assert!(warnings.is_empty(), "{warnings}");
    options.settings
}

fn with_plugins(plugins: impl IntoIterator<Item = Plugin>) -> Settings {
    plugins.into_iter().fold(Settings::new(Dialect::Two), Settings::with_plugin)
}

#[test]
fn dialect_2s_defaults_are_its_standard_settings_and_plugins() {
    for text in ["", "pipeline.tuning = ${profiles.sparse}", &in_pipeline("resume.enabled = no")] {
        assert_eq!(settings_of_two(text), with_plugins(Plugin::standard()));
    }
    let core = settings_of_two("plugins = [] ${pipeline.core-plugins}");
    assert_eq!(core, with_plugins([Plugin::label_rewrite()]));
}

#[test]
fn dialect_2s_keys_merge_with_the_defaults() {
    let options = r#"plugins = [], seed = -1, environment.topology = BOUND, runtime {
        parallelism = 4, organism.max-skips-per-tick = 7
        label-matching { className = Any, options { tolerance = 1, selectionSpread = 0 } }
        thermodynamics.default { className = org.evochora.FixedCostPolicy, options.energy = 3 }
        thermodynamics.overrides.instructions {
            "PEEK, PEKI, PEKS, POKE, POKI, POKS, PPKR, PPKI, PPKS".options {
                read-rules.own.LABEL.entropy = 9, write-rules.DATA.values."-7".energy = 2
            }
            POKS.options.base-energy = 4
        }
    }"#;
    let merged = Policy::standard_world_interaction(Dialect::Two)
        .with_read(Ownership::Own, MoleculeType::Label, Rule::new(1, 9))
        .with_write_of(Molecule::new(MoleculeType::Data, -7), Rule::new(2, 0));
    let prices = ["PEEK", "PEKI", "PEKS", "POKE", "POKI", "PPKR", "PPKI", "PPKS"]
        .into_iter()
        .fold(Thermodynamics::standard(Dialect::Two), |all, one| {
            all.with_policy(one, merged.clone())
        })
        .with_policy("POKS", Policy::new(4, 0))
        .with_default_policy(Policy::new(3, 1));
    let expected = Settings::new(Dialect::Two)
        .with_seed(u64::MAX)
        .with_topology(Topology::Bounded)
        .with_max_skips(7)
        .with_label_matching(LabelMatching::default().with_tolerance(1).with_selection_spread(0))
        .with_thermodynamics(prices);
    assert_eq!(settings_of_two(options), expected);
    assert_eq!(settings_of_two(&in_pipeline(options)), expected);
}

#[test]
fn single_plugins_are_changed_added_in_their_places_and_removed() {
    let text = r#"plugins = [
            { className = a.b.GeneDeletionPlugin, options { deletionRate = 1, countExponent = 3 } }
            { className = DecayOnDeath, options.replacement = "CODE:0" }
        ] ${pipeline.core-plugins}
        sources.solar.amount = 5
        plugin-options { GeneDeletionPlugin.deletionRate = 0.5, DecayOnDeath = off, GeneDuplicationPlugin = on }"#;
    let expected = [
        Plugin::solar(0.02, 5, 1, 1),
        Plugin::duplication(0.1, 8),
        Plugin::deletion(0.5, 3.0),
        Plugin::label_rewrite(),
    ];
    assert_eq!(settings_of_two(text), with_plugins(expected));
}

#[test]
fn a_key_of_the_other_dialect_is_named_as_such() {
    let told = [
        (Dialect::One, "plugins = [], environment.topology = BOUND"),
        (Dialect::Two, &*format!("{}tickPlugins = []", in_pipeline(""))),
        (Dialect::Two, "pipeline.services.simulation-engin.options.seed = 1"),
        (
            Dialect::Two,
            "sources.geyser.count = 5, compiler.source-roots = [{ path = a, prefix = b }]",
        ),
    ]
    .map(|(dialect, text)| read_as(dialect, text, &[]).unwrap_err().to_string());
    insta::assert_snapshot!(told.join("\n\n"));
}

#[test]
fn an_override_of_a_source_beats_the_file_under_either_of_its_names() {
    let names = ["sources.solar", "plugin-options.SolarRadiationCreator"];
    for [in_file, in_override] in [names, [names[1], names[0]]] {
        let (file, line) = (format!("{in_file}.amount = 5"), format!("{in_override}.amount = 7"));
        let (options, _) =
            read_as(Dialect::Two, &format!("plugins = [], {file}"), &[&line]).unwrap();
        assert_eq!(options.settings, with_plugins([Plugin::solar(0.02, 7, 1, 1)]));
    }
}

#[test]
fn a_file_that_changes_an_overridden_list_of_plugins_gets_a_warning() {
    for (dialect, list) in [(Dialect::One, "tickPlugins = []"), (Dialect::Two, "plugins = []")] {
        let (_, warnings) = read_as(dialect, "sources.solar = on", &[list]).unwrap();
        assert!(warnings[0].message().starts_with("`sources.solar` still changes"), "{warnings}");
        let cleared = read_as(dialect, "sources.solar = on", &[list, "sources.solar = null"]);
        let (options, warnings) = cleared.unwrap();
        assert_eq!((options.settings, warnings.len()), (Settings::new(dialect), 0));
    }
}

#[test]
fn a_stray_key_beside_a_pipeline_gets_a_warning_and_a_variable_within_it_none() {
    let (_, warnings) = read_with(&(in_pipeline("") + "mutation-rate = 0.5"), &[]).unwrap();
    assert_eq!(warnings[0].message(), "`mutation-rate` has no effect, since nothing here reads it");
    let text = in_pipeline("n = 9, ticks = ${pipeline.services.simulation-engine.options.n}");
    let (options, warnings) = read_with(&text, &[]).unwrap();
    assert_eq!((options.ticks, warnings.len()), (Some(9), 0));
}

#[test]
fn a_circle_of_includes_is_named_and_a_file_may_be_included_twice() {
    let loader = MemoryLoader::new()
        .with("a.conf", "environment.shape = [8], include \"b\"")
        .with("b.conf", "include \"a\"")
        .with("c.conf", "ticks = 4")
        .with("idle.evo", "SYNC");
    let load = |text| {
        let config = Config::new().with_file(Source::new("main.conf", text));
        config.with_program("idle.evo").load(&loader, &mut Diagnostics::new())
    };
    assert!(load("include \"a\"").unwrap_err().to_string().contains("a.conf includes itself"));
    assert_eq!(load("include \"c\", include \"c\"").unwrap().ticks(), Some(4));
}

#[test]
fn written_settings_read_back_as_themselves() {
    let prices = "runtime.thermodynamics { default.options.base-energy = 2
        overrides.families.StackInstruction.options.base-entropy = -3
        overrides.instructions.PEEK.options.read-rules.own._default.energy-permille = 7 }";
    let later = r#"schedule = [{ at = 9, mutation.rate = 1e-7, sources.solar.amount = 3
        runtime.thermodynamics.overrides.instructions."NOP, SYNC".options {} }]"#;
    let common = format!("seed = -1, mutation {{ decay = 0, deletion = 0.1 }}\n{prices}\n{later}");
    let one = "tickPlugins = [{ className = GeyserCreator }, { className = GeyserCreator }]";
    let two = r#"environment.topology = BOUND, runtime.label-matching.options.tolerance = 1
        plugin-options.DecayOnDeath.replacement = "ENERGY:-5"
        plugin-options.GeneInsertionPlugin.entries = [{ instructions = [NOP, ADDI], weight = 2 }]
        runtime.thermodynamics.overrides.instructions.POKI.options.write-rules.DATA.values."-7" {}"#;
    for (dialect, text) in [
        (Dialect::One, String::new()),
        (Dialect::One, format!("{common}\n{one}")),
        (Dialect::One, in_pipeline(prices)),
        (Dialect::Two, String::new()),
        (Dialect::Two, format!("{common}\n{two}")),
    ] {
        let settings = read_as(dialect, &text, &[]).unwrap().0.settings;
        let written = super::write::world(&"8x8".parse().unwrap(), &settings);
        let (again, warnings) = read_as(dialect, &written, &[]).unwrap();
        assert!(again.settings == settings && warnings.is_empty(), "{written}");
    }
}
