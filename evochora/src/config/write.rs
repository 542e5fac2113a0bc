//! Writing settings as the HOCON that reads back as them.

use std::ops::RangeInclusive;

use super::hocon::quoted;
use super::policies::{CELL_FORMS, OWNERSHIPS};
use crate::instructions::Instruction;
use crate::vm::plugin_settings::{Entry, Kind, Weights};
use crate::vm::{Rules, SourceKind};
use crate::{
    Dialect, EnergySource, LabelMatching, Molecule, MoleculeType, Mutation, Plugin, Policy, Rule,
    Settings, Shape, Thermodynamics, Topology,
};

/// Every key of a world but its organisms, with no default left out.
#[cfg_attr(not(any(test, feature = "records")), expect(dead_code))]
pub(crate) fn world(shape: &Shape, settings: &Settings) -> String {
    let topology = if settings.topology == Topology::Bounded { "BOUND" } else { "TORUS" };
    let place = format!("shape = {:?}, topology = {topology}", shape.extents());
    let sections = [
        format!("seed = {}\nenvironment {{ {place} }}\n", settings.seed),
        plugin_list(settings),
        mutation(settings.mutation),
        runtime(settings),
        schedule(settings),
    ];
    sections.join("\n")
}

/// `key = [...]`, with each item on a line of its own.
pub(super) fn list(key: &str, items: impl IntoIterator<Item = String>) -> String {
    let lines: String = items.into_iter().map(|item| format!("  {item}\n")).collect();
    format!("{key} = [{}{lines}]\n", if lines.is_empty() { "" } else { "\n" })
}

pub(super) fn schedule(settings: &Settings) -> String {
    list("schedule", settings.schedule.iter().map(|change| change.text.clone()))
}

/// The dialect's list of plugins.
pub(super) fn plugin_list(settings: &Settings) -> String {
    match settings.dialect {
        Dialect::One => list("tickPlugins", settings.sources.iter().map(source)),
        Dialect::Two => list("plugins", settings.plugins.iter().map(plugin)),
    }
}

fn class(name: &str, options: &str) -> String {
    format!("{{ className = {name}, options {{ {options} }} }}")
}

fn seed(fraction: f64, amount: u32, variance: f64) -> String {
    let options =
        format!("percentage = {fraction}, amount = {amount}, amountVariance = {variance}");
    class("SeedEnergyCreator", &options)
}

fn geysers(number: &str, interval: u32, amount: u32, radius: u32) -> String {
    let options =
        format!("{number}, interval = {interval}, amount = {amount}, safetyRadius = {radius}");
    class("GeyserCreator", &options)
}

fn solar(probability: f64, amount: u32, radius: u32, tries: u32) -> String {
    let options = format!(
        "probability = {probability}, amount = {amount}, safetyRadius = {radius}, \
         executionsPerTick = {tries}"
    );
    class("SolarRadiationCreator", &options)
}

fn source(source: &EnergySource) -> String {
    match source.0 {
        SourceKind::Seed { fraction, amount, variance } => seed(fraction, amount, variance),
        SourceKind::Geysers { count, interval, amount, radius } => {
            geysers(&format!("count = {count}"), interval, amount, radius)
        }
        SourceKind::Solar { probability, amount, radius, tries } => {
            solar(probability, amount, radius, tries)
        }
    }
}

pub(super) fn plugin(plugin: &Plugin) -> String {
    match plugin.0 {
        Kind::Seed { fraction, amount, variance } => seed(fraction, amount, variance),
        Kind::Geysers { fraction, interval, amount, radius } => {
            geysers(&format!("percentage = {fraction}"), interval, amount, radius)
        }
        Kind::Solar { probability, amount, radius, tries } => {
            solar(probability, amount, radius, tries)
        }
        Kind::Decay { replacement } => class(
            "DecayOnDeath",
            &format!("replacement = \"{}\"", Molecule::from_word(replacement)),
        ),
        Kind::Duplication { rate, min_run } => class(
            "GeneDuplicationPlugin",
            &format!("duplicationRate = {rate}, minNopSize = {min_run}"),
        ),
        Kind::Deletion { rate, exponent } => class(
            "GeneDeletionPlugin",
            &format!("deletionRate = {rate}, countExponent = {exponent}"),
        ),
        Kind::Insertion { rate, ref entries } => {
            let entries: String =
                entries.iter().map(|one| format!("\n    {}", entry(one))).collect();
            class(
                "GeneInsertionPlugin",
                &format!("mutationRate = {rate}, entries = [{entries}\n  ]"),
            )
        }
        Kind::Substitution { rate, ref weights } => class(
            "GeneSubstitutionPlugin",
            &format!("substitutionRate = {rate}\n    {}\n ", substitution(weights).join("\n    ")),
        ),
        Kind::LabelRewrite => "{ className = LabelRewritePlugin }".to_owned(),
    }
}

fn entry(Entry { weight, flips, mnemonics, operands }: &Entry) -> String {
    if let Some(flips) = flips {
        return format!("{{ type = label, weight = {weight}, bitflips = {flips} }}");
    }
    let ends = |range: &Option<RangeInclusive<i32>>| range.clone().map(RangeInclusive::into_inner);
    let arguments = [
        ends(&operands.registers).map(|(low, high)| format!("REGISTER.range = [{low}, {high}]")),
        ends(&operands.location_registers)
            .map(|(low, high)| format!("LOCATION_REGISTER.range = [{low}, {high}]")),
        ends(&operands.literals).map(|(low, high)| format!("DATA {{ min = {low}, max = {high} }}")),
        operands.labels.then(|| "LABELREF = existing".to_owned()),
        operands.vectors.then(|| "VECTOR = unit".to_owned()),
    ];
    let arguments = arguments.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let among =
        if mnemonics.is_empty() { quoted("*") } else { format!("[{}]", mnemonics.join(", ")) };
    format!("{{ instructions = {among}, weight = {weight}, args {{ {arguments} }} }}")
}

fn substitution(weights: &Weights) -> [String; 5] {
    let Weights { code, fields, register, data, exponent, label, label_ref } = *weights;
    let [operation, family, variant] = fields;
    let flips =
        |name, (weight, flips)| format!("{name} {{ weight = {weight}, bitflips = {flips} }}");
    [
        format!(
            "CODE {{ weight = {code}, operationFlipWeight = {operation}, \
             familyFlipWeight = {family}, variantFlipWeight = {variant} }}"
        ),
        format!("REGISTER.weight = {register}"),
        format!("DATA {{ weight = {data}, exponent = {exponent} }}"),
        flips("LABEL", label),
        flips("LABELREF", label_ref),
    ]
}

fn mutation(rates: Mutation) -> String {
    let Mutation { write_rate, substitution, insertion, deletion, duplication, cosmic_rays, decay } =
        rates;
    let decay = decay.map_or("off".to_owned(), |ticks| ticks.to_string());
    format!(
        "mutation {{\n  rate = {write_rate}, cosmic-rays = {cosmic_rays}, decay = {decay}\n  \
         substitution = {substitution}, insertion = {insertion}, deletion = {deletion}, \
         duplication = {duplication}\n}}\n"
    )
}

fn runtime(settings: &Settings) -> String {
    let Thermodynamics { max_energy, max_entropy, error_penalty, .. } = settings.thermodynamics;
    let mut text = format!(
        "runtime.organism {{ max-energy = {max_energy}, max-entropy = {max_entropy}, \
         error-penalty-cost = {error_penalty} }}\n"
    );
    if settings.dialect == Dialect::Two {
        let LabelMatching { tolerance, hamming_weight, foreign_penalty, selection_spread } =
            settings.label_matching;
        text += &format!(
            "runtime.organism.max-skips-per-tick = {}\n\
             runtime.label-matching.options {{\n  tolerance = {tolerance}, \
             hammingWeight = {hamming_weight}, foreignPenalty = {foreign_penalty}, \
             selectionSpread = {selection_spread}\n}}\n",
            settings.max_skips
        );
    }
    text + "\n" + &prices(&settings.thermodynamics, settings.dialect)
}

fn prices(table: &Thermodynamics, dialect: Dialect) -> String {
    let mut groups: Vec<(&Policy, Vec<&str>)> = Vec::new();
    let named = Instruction::all(dialect).map(|one| one.mnemonic);
    for (mnemonic, policy) in named.filter_map(|name| Some((name, table.policies.get(name)?))) {
        match groups.iter_mut().find(|(other, _)| *other == policy) {
            Some((_, members)) => members.push(mnemonic),
            None => groups.push((policy, vec![mnemonic])),
        }
    }
    let mut text =
        "# These are all the prices, and the next line keeps the standard ones out.\n".to_owned();
    text += match dialect {
        Dialect::One => "pipeline.services.simulation-engine.options {}\n",
        Dialect::Two => "runtime.thermodynamics = null\n",
    };
    text += &policy("default", &table.default_policy, dialect);
    for (prices, members) in groups {
        let is_cell_forms = members.len() == CELL_FORMS.split(", ").count()
            && CELL_FORMS.split(", ").all(|name| members.contains(&name));
        let names = if is_cell_forms { CELL_FORMS.to_owned() } else { members.join(", ") };
        text += &policy(&format!("overrides.instructions.{}", quoted(&names)), prices, dialect);
    }
    text
}

fn policy(key: &str, policy: &Policy, dialect: Dialect) -> String {
    let Rule { energy, entropy, .. } = policy.base;
    let mut lines = vec![format!("base-energy = {energy}, base-entropy = {entropy}")];
    for (name, ownership) in OWNERSHIPS {
        lines.extend(rules(
            &format!("read-rules.{name}"),
            &policy.read[ownership as usize],
            dialect,
        ));
    }
    lines.extend(rules("write-rules", &policy.write, dialect));
    format!("runtime.thermodynamics.{key}.options {{\n  {}\n}}\n", lines.join("\n  "))
}

/// A line for each rule that costs anything, or that replaces another.
fn rules(key: &str, rules: &Rules, dialect: Dialect) -> Vec<String> {
    let by_type = (MoleculeType::all(dialect).iter())
        .map(|&kind| (kind.name().to_owned(), rules.by_type[kind as usize]))
        .filter(|&(_, rule)| rule != Rule::default());
    let by_molecule = rules.by_molecule.iter().map(|(&word, &rule)| {
        let molecule = Molecule::from_word(word);
        (format!("{}.values.\"{}\"", molecule.kind().name(), molecule.value()), rule)
    });
    let line = |(name, rule): (String, Rule)| {
        let Rule { energy, entropy, energy_permille, entropy_permille } = rule;
        let shares = [("energy", energy_permille), ("entropy", entropy_permille)];
        let shares = shares.into_iter().filter(|&(_, share)| share != 0);
        let shares: String =
            shares.map(|(name, share)| format!(", {name}-permille = {share}")).collect();
        format!("{key}.{name} {{ energy = {energy}, entropy = {entropy}{shares} }}")
    };
    by_type.chain(by_molecule).map(line).collect()
}
