//! Dialect 2's `plugins`. As in the original, a plugin that is listed gives all its options.

use std::ops::RangeInclusive;

use common::Diagnostic;

use super::item::{Item, Table, unknown};
use crate::instructions::{Bank, Instruction, LOCATION_REGISTERS};
use crate::vm::plugin_settings::{
    LABEL_BITS, MAX_EXPONENT, MAX_RADIUS, MAX_TRIES, MAX_VARIANCE, MAX_WEIGHT, Operands,
};
use crate::{Dialect, Insertion, Molecule, MoleculeType, Plugin, Substitution};

/// Each reader reads every option before it gives up, so that all mistakes are reported.
type Reader = fn(Options) -> Option<Plugin>;

const CLASSES: [(&str, &[&str], Reader); 9] = [
    ("SeedEnergyCreator", &["percentage", "amount", "amountVariance"], seed),
    ("GeyserCreator", &["percentage", "interval", "amount", "safetyRadius"], geysers),
    (
        "SolarRadiationCreator",
        &["probability", "amount", "safetyRadius", "executionsPerTick"],
        solar,
    ),
    ("DecayOnDeath", &["replacement"], decay),
    ("GeneDuplicationPlugin", &["duplicationRate", "minNopSize"], duplication),
    ("GeneDeletionPlugin", &["deletionRate", "countExponent"], deletion),
    ("GeneInsertionPlugin", &["mutationRate", "entries"], insertion),
    (
        "GeneSubstitutionPlugin",
        &["substitutionRate", "CODE", "REGISTER", "DATA", "LABEL", "LABELREF"],
        substitution,
    ),
    ("LabelRewritePlugin", &[], |_| Some(Plugin::label_rewrite())),
];

pub(super) fn read(list: Item) -> Vec<Plugin> {
    list.list().unwrap_or_default().into_iter().filter_map(plugin).collect()
}

fn plugin(item: Item) -> Option<Plugin> {
    let table = item.table(&["className", "options"]);
    let class =
        item.require(table, "className").class("plugin", &CLASSES.map(|(name, ..)| name))?;
    let (name, keys, read) = CLASSES[class];
    read(Options { name, item, table: table.get("options").table(keys) })
}

/// An object whose keys must be there.
#[derive(Clone, Copy)]
struct Options<'a> {
    /// What a missing key is said to be missing from.
    name: &'a str,
    item: Item<'a>,
    table: Table<'a>,
}

impl<'a> Options<'a> {
    fn of(name: &'a str, item: Item<'a>, keys: &[&str]) -> Self {
        Self { name, item, table: item.table(keys) }
    }

    fn get(self, key: &'a str) -> Item<'a> {
        let found = self.table.get(key);
        if found.at().is_none() {
            let message = format!("`{}` needs the option `{key}`", self.name);
            self.item.reject::<()>(|at| Diagnostic::error(message).at(at.clone()));
        }
        found
    }

    fn inner(self, key: &'a str, keys: &[&str]) -> Self {
        Self::of(key, self.get(key), keys)
    }

    fn share(self, key: &'a str) -> Option<f64> {
        self.get(key).real(1.0)
    }

    fn weight(self, key: &'a str) -> Option<f64> {
        self.get(key).real(MAX_WEIGHT)
    }

    fn flips(self) -> Option<u32> {
        self.get("bitflips").whole(0..=LABEL_BITS)
    }

    fn amount(self) -> Option<u32> {
        self.get("amount").whole(0..=Molecule::MAX_VALUE as u32)
    }

    fn radius(self) -> Option<u32> {
        self.get("safetyRadius").whole(0..=MAX_RADIUS)
    }
}

fn seed(options: Options) -> Option<Plugin> {
    let variance = options.table.get("amountVariance").real(MAX_VARIANCE).unwrap_or(0.0);
    let (fraction, amount) = (options.share("percentage"), options.amount());
    Some(Plugin::seed(fraction?, amount?, variance))
}

fn geysers(options: Options) -> Option<Plugin> {
    let (fraction, interval) = (options.share("percentage"), options.get("interval"));
    let (interval, amount, radius) =
        (interval.whole(1..=u32::MAX), options.amount(), options.radius());
    Some(Plugin::geysers(fraction?, interval?, amount?, radius?))
}

fn solar(options: Options) -> Option<Plugin> {
    let (probability, amount) = (options.share("probability"), options.amount());
    let (radius, tries) = (options.radius(), options.get("executionsPerTick").whole(0..=MAX_TRIES));
    Some(Plugin::solar(probability?, amount?, radius?, tries?))
}

fn decay(options: Options) -> Option<Plugin> {
    let item = options.get("replacement");
    let parse = |text: &str| {
        let (kind, value) = text.split_once(':')?;
        Some(Molecule::new(
            MoleculeType::named(kind.trim(), Dialect::Two)?,
            value.trim().parse().ok()?,
        ))
    };
    let message = "`replacement` must be a molecule, such as \"CODE:0\" or \"ENERGY:100\"";
    let molecule = parse(item.text()?);
    molecule
        .or_else(|| item.reject(|at| Diagnostic::error(message).at(at.clone())))
        .map(Plugin::decay)
}

fn duplication(options: Options) -> Option<Plugin> {
    let (rate, min_run) = (options.share("duplicationRate"), options.get("minNopSize"));
    rate.zip(min_run.whole(1..=u32::MAX)).map(|(rate, min_run)| Plugin::duplication(rate, min_run))
}

fn deletion(options: Options) -> Option<Plugin> {
    let (rate, exponent) = (options.share("deletionRate"), options.get("countExponent"));
    rate.zip(exponent.real(MAX_EXPONENT)).map(|(rate, exponent)| Plugin::deletion(rate, exponent))
}

fn insertion(options: Options) -> Option<Plugin> {
    let rate = options.share("mutationRate");
    let entries: Vec<_> = options.get("entries").list()?.into_iter().filter_map(entry).collect();
    Some(Plugin::insertion(rate?, entries))
}

fn entry(item: Item) -> Option<Insertion> {
    let keys = ["type", "weight", "bitflips", "instructions", "args"];
    let options = Options::of("entries", item, &keys);
    let (weight, kind) = (options.weight("weight"), options.table.get("type"));
    if kind.at().is_some() && kind.class("type", &["label", "instruction"])? == 0 {
        return options.flips().zip(weight).map(|(flips, weight)| Insertion::label(weight, flips));
    }
    let (operands, mnemonics) = (operands(options.table.get("args")), options.get("instructions"));
    let mnemonics = match mnemonics.plain() {
        Some("*") => Vec::new(),
        _ => mnemonic_list(mnemonics)?,
    };
    let mut insertion = Insertion::instruction(weight?).among(mnemonics);
    insertion.0.operands = operands;
    Some(insertion)
}

fn mnemonic_list(list: Item) -> Option<Vec<&'static str>> {
    let known: Vec<&str> = Instruction::all(Dialect::Two).map(|one| one.mnemonic).collect();
    let mnemonic = |item: Item| {
        let name = item.text()?.trim();
        let found = known.iter().copied().find(|known| known.eq_ignore_ascii_case(name));
        found.or_else(|| item.reject(|at| unknown("instruction", name, at, &known)))
    };
    let items = list.list()?;
    if items.is_empty() {
        let message = "`instructions` must be \"*\" or list at least one mnemonic";
        return list.reject(|at| Diagnostic::error(message).at(at.clone()));
    }
    Some(items.into_iter().filter_map(mnemonic).collect())
}

fn operands(args: Item) -> Operands {
    let table = args.table(&["REGISTER", "LOCATION_REGISTER", "DATA", "LABELREF", "VECTOR"]);
    let given = |key| Some(table.get(key)).filter(|item| item.at().is_some());
    let registers = |key, count: usize| {
        let item = Options::of(key, given(key)?, &["range"]).get("range");
        range(item, &item.wholes(0..=count as i32 - 1)?)
    };
    let literals = given("DATA").and_then(|item| {
        let options = Options::of("DATA", item, &["min", "max"]);
        let values = -Molecule::MAX_VALUE - 1..=2 * Molecule::MAX_VALUE + 1;
        let [min, max] = ["min", "max"].map(|key| options.get(key).whole(values.clone()));
        range(item, &[min?, max?])
    });
    Operands {
        registers: registers("REGISTER", Bank::SIZE),
        location_registers: registers("LOCATION_REGISTER", LOCATION_REGISTERS),
        literals,
        labels: table.get("LABELREF").class("kind of label", &["existing"]).is_some(),
        vectors: table.get("VECTOR").class("kind of vector", &["unit"]).is_some(),
    }
}

fn range(item: Item, ends: &[i32]) -> Option<RangeInclusive<i32>> {
    match *ends {
        [low, high] if low <= high => Some(low..=high),
        _ => item.reject(|at| {
            Diagnostic::error("a range is two numbers, the lower one first").at(at.clone())
        }),
    }
}

fn substitution(options: Options) -> Option<Plugin> {
    let keys = ["weight", "operationFlipWeight", "familyFlipWeight", "variantFlipWeight"];
    let code = options.inner("CODE", &keys);
    let [code, operation, family, variant] = keys.map(|key| code.weight(key));
    let register = options.inner("REGISTER", &["weight"]).weight("weight");
    let data = options.inner("DATA", &["weight", "exponent"]);
    let (data, exponent) = (data.weight("weight"), data.get("exponent").real(MAX_EXPONENT));
    let [label, label_ref] = ["LABEL", "LABELREF"].map(|key| {
        let options = options.inner(key, &["weight", "bitflips"]);
        options.weight("weight").zip(options.flips())
    });
    let (rate, label, label_ref) = (options.share("substitutionRate")?, label?, label_ref?);
    let substitution = Substitution::default()
        .with_code(code?, [operation?, family?, variant?])
        .with_register(register?)
        .with_data(data?, exponent?)
        .with_label(label.0, label.1)
        .with_label_ref(label_ref.0, label_ref.1);
    Some(Plugin::substitution(rate, substitution))
}
