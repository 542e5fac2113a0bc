//! `runtime`: the limits of an organism, and the thermodynamic policies.

use std::collections::{BTreeMap, HashMap};

use common::text::quote;
use common::{Diagnostic, Location};

use super::defaults::is_default;
use super::item::{Findings, Item, Table, unknown};
use crate::instructions::{Family, Group, Instruction};
use crate::vm::Rules;
use crate::{Dialect, Molecule, MoleculeType, Ownership, Policy, Rule, Thermodynamics};

const FAMILIES: [(&str, Family); 11] = [
    ("NopInstruction", Family::Nop),
    ("DataInstruction", Family::Data),
    ("StackInstruction", Family::Stack),
    ("ArithmeticInstruction", Family::Arithmetic),
    ("BitwiseInstruction", Family::Bitwise),
    ("ControlFlowInstruction", Family::ControlFlow),
    ("ConditionalInstruction", Family::Conditional),
    ("EnvironmentInteractionInstruction", Family::EnvironmentInteraction),
    ("StateInstruction", Family::State),
    ("LocationInstruction", Family::Location),
    ("VectorInstruction", Family::Vector),
];
pub(super) const OWNERSHIPS: [(&str, Ownership); 3] =
    [("own", Ownership::Own), ("foreign", Ownership::Foreign), ("unowned", Ownership::Unowned)];
const UNIVERSAL: &str = "UniversalThermodynamicPolicy";
const UNIVERSAL_KEYS: [&str; 4] = ["base-energy", "base-entropy", "read-rules", "write-rules"];
const FIXED: &str = "FixedCostPolicy";
const OTHER_TYPES: &str = "_default";

/// The key under which dialect 2's defaults price the instructions that change a cell.
pub(super) const CELL_FORMS: &str = "PEEK, PEKI, PEKS, POKE, POKI, POKS, PPKR, PPKI, PPKS";
pub(super) const LIMITS: [&str; 3] = ["max-energy", "max-entropy", "error-penalty-cost"];

/// The policies are either the `whole_table`, or changes to dialect 1's standard one.
pub(super) fn read(section: Item, whole_table: bool) -> Thermodynamics {
    let section = section.table(&["default", "overrides"]);
    let default = section.get("default");
    let table = if whole_table && default.at().is_some() {
        Thermodynamics::new(policy(default, &Policy::new(0, 0)))
    } else {
        Thermodynamics::default().with_default_policy(policy(default, &Policy::new(1, 1)))
    };
    with_overrides(table, section.get("overrides").map(), &BTreeMap::new())
}

/// Changes the prices of a world that is under way. What a policy leaves out stays as it is.
pub(super) fn change(section: Item, before: &Thermodynamics) -> Thermodynamics {
    let section = section.table(&["default", "overrides"]);
    let default = policy(section.get("default"), &before.default_policy);
    let table = before.clone().with_default_policy(default);
    with_overrides(table, section.get("overrides").map(), &before.policies)
}

/// `bases` are the policies that the overrides start from. Any other starts from nothing.
fn with_overrides(
    mut table: Thermodynamics,
    section: Table,
    bases: &BTreeMap<String, Policy>,
) -> Thermodynamics {
    // An item's mistakes are reported as it is first read, and not for each of its instructions.
    let findings = &Findings::new(section.findings.dialect);
    for (mnemonic, item) in overrides(section) {
        let free = Policy::new(0, 0);
        let item = Item::new(mnemonic, item.node(), findings);
        table = table.with_policy(mnemonic, policy(item, bases.get(mnemonic).unwrap_or(&free)));
    }
    table
}

pub(super) fn limits(organism: Table, mut table: Thermodynamics) -> Thermodynamics {
    type Setter = fn(Thermodynamics, u32) -> Thermodynamics;
    let setters: [(u32, Setter); 3] = [
        (1, Thermodynamics::with_max_energy),
        (0, Thermodynamics::with_max_entropy),
        (0, Thermodynamics::with_error_penalty),
    ];
    for (key, (least, set)) in LIMITS.into_iter().zip(setters) {
        if let Some(limit) = organism.get(key).whole(least..=i32::MAX as u32) {
            table = set(table, limit);
        }
    }
    table
}

/// The policies of families, then those of instructions, which beat them.
fn overrides(section: Table<'_>) -> Vec<(&'static str, Item<'_>)> {
    report_strays(section);
    let dialect = section.findings.dialect;
    let mut policies = Vec::new();
    let check = |item| drop(policy(item, &Policy::new(0, 0)));
    for (entry, item) in section.get("families").map().items() {
        let name = entry.key.rsplit('.').next().unwrap_or_default();
        let Some(&(_, family)) = FAMILIES.iter().find(|&&(class, _)| class == name) else {
            let classes = FAMILIES.map(|(class, _)| class);
            (section.findings).error(|| unknown("family", name, &entry.key_at, &classes));
            continue;
        };
        check(item);
        let groups = Group::all(dialect).filter(|group| group.family == family);
        let members = groups.flat_map(|group| group.forms);
        policies.extend(members.map(|one| (one.mnemonic, item)));
    }
    let mut named_at: HashMap<&str, &Location> = HashMap::new();
    // Dialect 2 always has the key for all nine forms, so a key for some of them beats it.
    let is_fallback = |key: &str| dialect == Dialect::Two && key == CELL_FORMS;
    let mut named: Vec<_> = section.get("instructions").map().items().collect();
    named.retain(|(_, item)| dialect == Dialect::One || item.at().is_some());
    named.sort_by_key(|(entry, _)| !is_fallback(&entry.key));
    for (entry, item) in named {
        check(item);
        for name in entry.key.split(',').map(str::trim) {
            let Some(&Instruction { mnemonic, .. }) = instruction(name, dialect) else {
                let all = || Instruction::all(dialect).map(|one| one.mnemonic).collect::<Vec<_>>();
                (section.findings).error(|| unknown("instruction", name, &entry.key_at, &all()));
                continue;
            };
            if !is_fallback(&entry.key)
                && let Some(other) = named_at.insert(mnemonic, &entry.key_at)
            {
                section.findings.error(|| {
                    Diagnostic::error(format!("`{mnemonic}` has two policies"))
                        .at(entry.key_at.clone())
                        .with_note("the other is here", other.clone())
                });
            } else {
                policies.push((mnemonic, item));
            }
        }
    }
    policies
}

fn instruction(name: &str, dialect: Dialect) -> Option<&'static Instruction> {
    Instruction::named(&name.trim().to_ascii_uppercase(), dialect)
}

/// The original's own file has a policy for `NOP` one level too high, where nothing reads it.
fn report_strays(section: Table) {
    let keys = ["instructions", "families"];
    for entry in section.entries.iter().filter(|entry| !keys.contains(&&*entry.key)) {
        if entry.key.split(',').all(|name| instruction(name, section.findings.dialect).is_some()) {
            let message = format!("the policy for {} has no effect here", quote(&entry.key));
            let warning = Diagnostic::warning(message)
                .at(entry.key_at.clone())
                .with_hint("the original ignores it too; to use it, move it into `instructions`");
            section.findings.warn(warning);
        } else {
            (section.findings).error(|| unknown("key", &entry.key, &entry.key_at, &keys));
        }
    }
}

fn price(item: Item) -> Option<i32> {
    item.whole(i32::MIN..=i32::MAX)
}

/// `base` gives what the policy does not state.
fn policy(item: Item, base: &Policy) -> Policy {
    let table = item.table(&["className", "options"]);
    let (classes, class) = ([UNIVERSAL, FIXED], table.get("className"));
    match class.class("policy", &classes).map(|index| classes[index]) {
        Some(FIXED) => fixed_policy(table.get("options")),
        None if class.at().is_some() => base.clone(),
        _ => universal_policy(table.get("options"), base),
    }
}

fn fixed_policy(options: Item) -> Policy {
    let keys = ["energy", "energy-cost", "entropy", "entropy-delta"];
    let options = options.map();
    // Dialect 2's defaults leave the options of their own class under a change of class.
    for entry in options.entries.iter().filter(|entry| !keys.contains(&&*entry.key)) {
        if options.findings.dialect == Dialect::One || !UNIVERSAL_KEYS.contains(&&*entry.key) {
            options.findings.unknown_key(&entry.key, &entry.key_at, &keys);
        } else if !is_default(&entry.key_at) {
            let message = format!("{} has no effect under `{FIXED}`", quote(&entry.key));
            options.findings.warn(Diagnostic::warning(message).at(entry.key_at.clone()));
        }
    }
    let either = |key, alias| price(options.get(key)).or(price(options.get(alias))).unwrap_or(1);
    Policy::new(either("energy", "energy-cost"), either("entropy", "entropy-delta"))
}

fn universal_policy(options: Item, base: &Policy) -> Policy {
    let options = options.table(&UNIVERSAL_KEYS);
    let mut policy = base.clone();
    policy.base.energy = price(options.get("base-energy")).unwrap_or(base.base.energy);
    policy.base.entropy = price(options.get("base-entropy")).unwrap_or(base.base.entropy);
    let reading = options.get("read-rules").table(&OWNERSHIPS.map(|(key, _)| key));
    for (key, ownership) in OWNERSHIPS {
        set_rules(&mut policy.read[ownership as usize], reading.get(key));
    }
    set_rules(&mut policy.write, options.get("write-rules"));
    policy
}

fn set_rules(rules: &mut Rules, item: Item) {
    for (kind, TypeRule { rule, values }) in type_rules(item) {
        rule.set(&mut rules.by_type[kind as usize]);
        for (value, rule) in values {
            rule.set(rules.by_molecule.entry(Molecule::new(kind, value).word()).or_default());
        }
    }
}

/// Those of the [`RULE_KEYS`] that a rule states.
#[derive(Clone, Copy)]
struct Stated([Option<i32>; 4]);

impl Stated {
    fn set(self, rule: &mut Rule) {
        let Rule { energy, entropy, energy_permille, entropy_permille } = rule;
        let fields = [energy, entropy, energy_permille, entropy_permille];
        for (field, stated) in fields.into_iter().zip(self.0) {
            *field = stated.unwrap_or(*field);
        }
    }
}

/// The rule for a type, and those that replace it for single values.
#[derive(Clone)]
struct TypeRule {
    rule: Stated,
    values: Vec<(i32, Stated)>,
}

/// The rule for each type that has one.
fn type_rules(item: Item) -> HashMap<MoleculeType, TypeRule> {
    let (table, dialect) = (item.map(), item.dialect());
    let mut rules = HashMap::new();
    for (entry, item) in table.items() {
        if entry.key.eq_ignore_ascii_case(OTHER_TYPES) {
            let rule = type_rule(item);
            for &kind in MoleculeType::all(dialect) {
                rules.entry(kind).or_insert_with(|| rule.clone());
            }
        } else if let Some(kind) = MoleculeType::named(&entry.key, dialect) {
            // In dialect 2, `null` takes a default rule away and so leaves the type to `_default`.
            if item.at().is_some() || dialect == Dialect::One {
                rules.insert(kind, type_rule(item));
            }
        } else {
            let known = MoleculeType::all(dialect).iter().map(|kind| kind.name());
            let known: Vec<&str> = known.chain([OTHER_TYPES]).collect();
            (table.findings).error(|| unknown("type", &entry.key, &entry.key_at, &known));
        }
    }
    rules
}

const RULE_KEYS: [&str; 4] = ["energy", "entropy", "energy-permille", "entropy-permille"];

fn type_rule(item: Item) -> TypeRule {
    if item.dialect() == Dialect::One {
        return TypeRule { rule: rule(item.table(&RULE_KEYS)), values: Vec::new() };
    }
    let table = item.table(&[&RULE_KEYS[..], &["values"]].concat());
    let values = table.get("values").map().items().filter_map(|(entry, item)| {
        let range = -Molecule::MAX_VALUE - 1..=Molecule::MAX_VALUE;
        let Some(value) = entry.key.parse().ok().filter(|value| range.contains(value)) else {
            let (key, (low, high)) = (quote(&entry.key), range.into_inner());
            let message = format!("{key} is no molecule's value, which is from {low} to {high}");
            table.findings.error(|| Diagnostic::error(message).at(entry.key_at.clone()));
            return None;
        };
        item.at().map(|_| (value, rule(item.table(&RULE_KEYS))))
    });
    TypeRule { rule: rule(table), values: values.collect() }
}

fn rule(table: Table) -> Stated {
    const MAX_PERMILLE: i32 = 1_000_000;
    let fixed = |key| price(table.get(key));
    let permille = |key| table.get(key).whole(-MAX_PERMILLE..=MAX_PERMILLE);
    Stated([
        fixed("energy"),
        fixed("entropy"),
        permille("energy-permille"),
        permille("entropy-permille"),
    ])
}
