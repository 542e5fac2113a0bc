//! `runtime`: the limits of an organism, and the thermodynamic policies.

use std::collections::HashMap;

use common::text::quote;
use common::{Diagnostic, Location};

use super::item::{Item, Table, unknown};
use crate::Dialect;
use crate::instructions::{Family, Group, Instruction};
use crate::{MoleculeType, Ownership, Policy, Rule, Thermodynamics};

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
const OWNERSHIPS: [(&str, Ownership); 3] =
    [("own", Ownership::Own), ("foreign", Ownership::Foreign), ("unowned", Ownership::Unowned)];
const UNIVERSAL: &str = "UniversalThermodynamicPolicy";
const FIXED: &str = "FixedCostPolicy";
const OTHER_TYPES: &str = "_default";

/// A file of the original's gives the `whole_table`; ours give changes to the standard one.
pub(super) fn read(runtime: Item, whole_table: bool) -> Thermodynamics {
    let runtime = runtime.table(&["organism", "thermodynamics"]);
    let section = runtime.get("thermodynamics").table(&["default", "overrides"]);
    let default = section.get("default");
    let mut table = if whole_table && default.at().is_some() {
        Thermodynamics::new(policy(default, 0))
    } else {
        Thermodynamics::default().with_default_policy(policy(default, 1))
    };
    for (mnemonic, policy) in overrides(section.get("overrides").map()) {
        table = table.with_policy(mnemonic, policy);
    }

    type Setter = fn(Thermodynamics, u32) -> Thermodynamics;
    let limits: [(&str, u32, Setter); 3] = [
        ("max-energy", 1, Thermodynamics::with_max_energy),
        ("max-entropy", 0, Thermodynamics::with_max_entropy),
        ("error-penalty-cost", 0, Thermodynamics::with_error_penalty),
    ];
    let organism = runtime.get("organism").table(&limits.map(|(key, ..)| key));
    for (key, least, set) in limits {
        if let Some(limit) = organism.get(key).whole(least..=i32::MAX as u32) {
            table = set(table, limit);
        }
    }
    table
}

/// The policies of families, then those of instructions, which beat them.
fn overrides(section: Table) -> Vec<(&'static str, Policy)> {
    report_strays(section);
    let mut policies = Vec::new();
    for (entry, item) in section.get("families").map().items() {
        let name = entry.key.rsplit('.').next().unwrap_or_default();
        let Some(&(_, family)) = FAMILIES.iter().find(|&&(class, _)| class == name) else {
            let classes = FAMILIES.map(|(class, _)| class);
            (section.findings).error(|| unknown("family", name, &entry.key_at, &classes));
            continue;
        };
        let policy = policy(item, 0);
        let groups = Group::all(Dialect::One).filter(|group| group.family == family);
        let members = groups.flat_map(|group| group.forms);
        policies.extend(members.map(|one| (one.mnemonic, policy.clone())));
    }
    let mut named_at: HashMap<&str, &Location> = HashMap::new();
    for (entry, item) in section.get("instructions").map().items() {
        let policy = policy(item, 0);
        for name in entry.key.split(',').map(str::trim) {
            let Some(&Instruction { mnemonic, .. }) = instruction(name) else {
                let all =
                    || Instruction::all(Dialect::One).map(|one| one.mnemonic).collect::<Vec<_>>();
                (section.findings).error(|| unknown("instruction", name, &entry.key_at, &all()));
                continue;
            };
            if let Some(other) = named_at.insert(mnemonic, &entry.key_at) {
                section.findings.error(|| {
                    Diagnostic::error(format!("`{mnemonic}` has two policies"))
                        .at(entry.key_at.clone())
                        .with_note("the other is here", other.clone())
                });
            } else {
                policies.push((mnemonic, policy.clone()));
            }
        }
    }
    policies
}

fn instruction(name: &str) -> Option<&'static Instruction> {
    Instruction::named(&name.trim().to_ascii_uppercase(), Dialect::One)
}

/// The original's own file has a policy for `NOP` one level too high, where nothing reads it.
fn report_strays(section: Table) {
    let keys = ["instructions", "families"];
    for entry in section.entries.iter().filter(|entry| !keys.contains(&&*entry.key)) {
        if entry.key.split(',').all(|name| instruction(name).is_some()) {
            let message = format!("the policy for {} has no effect here", quote(&entry.key));
            let warning = Diagnostic::warning(message)
                .at(entry.key_at.clone())
                .with_hint("the original ignores it too; to use it, move it into `instructions`");
            section.findings.warnings.borrow_mut().push(warning);
        } else {
            (section.findings).error(|| unknown("key", &entry.key, &entry.key_at, &keys));
        }
    }
}

fn price(item: Item) -> Option<i32> {
    item.whole(i32::MIN..=i32::MAX)
}

/// `base` is the base energy and entropy where the policy states none.
fn policy(item: Item, base: i32) -> Policy {
    let table = item.table(&["className", "options"]);
    let (classes, class) = ([UNIVERSAL, FIXED], table.get("className"));
    match class.class("policy", &classes).map(|index| classes[index]) {
        Some(FIXED) => fixed_policy(table.get("options")),
        None if class.at().is_some() => Policy::new(base, base),
        _ => universal_policy(table.get("options"), base),
    }
}

fn fixed_policy(options: Item) -> Policy {
    let options = options.table(&["energy", "energy-cost", "entropy", "entropy-delta"]);
    let either = |key, alias| price(options.get(key)).or(price(options.get(alias))).unwrap_or(1);
    Policy::new(either("energy", "energy-cost"), either("entropy", "entropy-delta"))
}

fn universal_policy(options: Item, base: i32) -> Policy {
    let options = options.table(&["base-energy", "base-entropy", "read-rules", "write-rules"]);
    let base = |key| price(options.get(key)).unwrap_or(base);
    let mut policy = Policy::new(base("base-energy"), base("base-entropy"));
    let reading = options.get("read-rules").table(&OWNERSHIPS.map(|(key, _)| key));
    for (key, ownership) in OWNERSHIPS {
        for (kind, rule) in rules(reading.get(key)) {
            policy = policy.with_read(ownership, kind, rule);
        }
    }
    for (kind, rule) in rules(options.get("write-rules")) {
        policy = policy.with_write(kind, rule);
    }
    policy
}

/// The rule for each type. A later one beats an earlier.
fn rules(item: Item) -> Vec<(MoleculeType, Rule)> {
    let table = item.map();
    let mut rules = Vec::new();
    for (entry, item) in table.items() {
        if entry.key.eq_ignore_ascii_case(OTHER_TYPES) {
            let rule = rule(item);
            rules.splice(
                ..0,
                MoleculeType::all(Dialect::One).iter().copied().map(|kind| (kind, rule)),
            );
        } else if let Some(kind) = MoleculeType::named(&entry.key, Dialect::One) {
            rules.push((kind, rule(item)));
        } else {
            let known = MoleculeType::all(Dialect::One).iter().map(|kind| kind.name());
            let known: Vec<&str> = known.chain([OTHER_TYPES]).collect();
            (table.findings).error(|| unknown("type", &entry.key, &entry.key_at, &known));
        }
    }
    rules
}

fn rule(item: Item) -> Rule {
    const MAX_PERMILLE: i32 = 1_000_000;
    let table = item.table(&["energy", "entropy", "energy-permille", "entropy-permille"]);
    let fixed = |key| price(table.get(key)).unwrap_or(0);
    let permille = |key| table.get(key).whole(-MAX_PERMILLE..=MAX_PERMILLE).unwrap_or(0);
    Rule::new(fixed("energy"), fixed("entropy"))
        .with_permille(permille("energy-permille"), permille("entropy-permille"))
}
