//! The keys that can change while a world runs: its sources, plugins, mutation, limits and prices.
//!
//! Each is read over the settings so far, and leaves what it does not name.

use super::item::{Item, Table};
use super::policies;
use crate::{Dialect, LabelMatching, Mutation, Settings, Thermodynamics};

/// How the prices of `runtime` are read: afresh, or as changes.
pub(super) type Prices<'a> = &'a dyn Fn(Item) -> Thermodynamics;

pub(super) fn runtime(item: Item, prices: Prices, settings: &mut Settings) {
    let (sections, limits): (&[_], &[_]) = match settings.dialect {
        Dialect::One => (&[], &[]),
        Dialect::Two => {
            (&["label-matching", "parallelism", "parallelism-scaling"], &["max-skips-per-tick"])
        }
    };
    let runtime = item.table(&[&["organism", "thermodynamics"], sections].concat());
    let organism = runtime.get("organism").table(&[&policies::LIMITS, limits].concat());
    settings.thermodynamics = policies::limits(organism, prices(runtime.get("thermodynamics")));
    if settings.dialect == Dialect::Two {
        let skips = organism.get("max-skips-per-tick").whole(0..=Settings::MAX_SKIPS);
        settings.max_skips = skips.unwrap_or(settings.max_skips);
        settings.label_matching =
            label_matching(runtime.get("label-matching"), settings.label_matching);
    }
}

fn label_matching(item: Item, base: LabelMatching) -> LabelMatching {
    type Setter = fn(LabelMatching, u32) -> LabelMatching;
    let setters: [(&str, Setter); 4] = [
        ("tolerance", LabelMatching::with_tolerance),
        ("hammingWeight", LabelMatching::with_hamming_weight),
        ("foreignPenalty", LabelMatching::with_foreign_penalty),
        ("selectionSpread", LabelMatching::with_selection_spread),
    ];
    let options = item.table(&["className", "options"]).get("options");
    let options = options.table(&setters.map(|(key, _)| key));
    setters.into_iter().fold(base, |matching, (key, set)| {
        options.get(key).whole(0..=i32::MAX as u32).into_iter().fold(matching, set)
    })
}

pub(super) fn mutation(options: Table, base: Mutation) -> Mutation {
    let table = options.get("mutation").table(&[
        "rate",
        "substitution",
        "insertion",
        "deletion",
        "duplication",
        "cosmic-rays",
        "decay",
    ]);
    let chance = |key, base| table.get(key).real(1.0).unwrap_or(base);
    let decay = Some(table.get("decay")).filter(|decay| decay.switch() != Some(false));
    Mutation {
        write_rate: chance("rate", base.write_rate),
        substitution: chance("substitution", base.substitution),
        insertion: chance("insertion", base.insertion),
        deletion: chance("deletion", base.deletion),
        duplication: chance("duplication", base.duplication),
        cosmic_rays: table.get("cosmic-rays").real(Mutation::MAX_RAYS).unwrap_or(base.cosmic_rays),
        decay: decay.and_then(|decay| decay.whole(0..=u32::MAX).or(base.decay)),
    }
}
