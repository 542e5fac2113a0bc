//! What a configuration's keys mean.

use std::num::NonZeroU64;

use common::{Diagnostic, Diagnostics, Loader};

use super::founders::{self, FounderEntry};
use super::item::{Findings, Item, Table};
use super::keys::{Inputs, Merged};
use super::{policies, sources};
use crate::{Mutation, Settings, Shape};

#[derive(Clone, Debug)]
pub(super) struct Options {
    pub(super) settings: Settings,
    pub(super) shape: Option<Shape>,
    pub(super) founders: Vec<FounderEntry>,
    pub(super) ticks: Option<u64>,
    pub(super) sample_every: Option<NonZeroU64>,
}

impl Options {
    pub(super) fn read(
        inputs: &Inputs,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostics> {
        let findings = &Findings::default();
        let options = inputs.merge(loader, findings).map(|merged| Self::of(&merged, findings));
        warnings.append(findings.warnings.take());
        let mut errors = findings.errors.take();
        errors.sort();
        errors.into_result(options?)
    }

    fn of(merged: &Merged, findings: &Findings) -> Self {
        let options = Table { entries: &merged.entries, findings };
        let mut settings = Settings::default()
            .with_thermodynamics(policies::read(options.get("runtime"), merged.has_pipeline))
            .with_mutation(mutation(options.get("mutation")));
        settings.sources = sources::read(options);
        // The original's seed is signed.
        if let Some(seed) = options.get("seed").whole(i128::from(i64::MIN)..=u64::MAX.into()) {
            settings.seed = seed as u64;
        }
        let organisms = options.get("organisms").list().unwrap_or_default();
        Self {
            settings,
            shape: shape(options.get("environment")),
            founders: organisms.into_iter().filter_map(founders::read).collect(),
            ticks: options.get("ticks").whole(0..=u64::MAX),
            sample_every: options.get("sample-every").whole(1..=u64::MAX).and_then(NonZeroU64::new),
        }
    }
}

fn shape(environment: Item) -> Option<Shape> {
    let table = environment.table(&["shape", "topology"]);
    let topology = table.get("topology");
    if topology.text().is_some_and(|name| !name.trim().eq_ignore_ascii_case("TORUS")) {
        topology.reject::<()>(|at| {
            let error = Diagnostic::error("every world wraps around at its edges");
            error.at(at.clone()).with_hint("the only topology is `TORUS`")
        });
    }
    let extents = table.get("shape");
    match Shape::new(&extents.wholes(1..=u32::MAX)?) {
        Ok(shape) => Some(shape),
        Err(error) => extents.reject(|at| Diagnostic::error(error.to_string()).at(at.clone())),
    }
}

fn mutation(item: Item) -> Mutation {
    const MAX_RAYS: f64 = 1e6;
    let table = item.table(&[
        "rate",
        "substitution",
        "insertion",
        "deletion",
        "duplication",
        "cosmic-rays",
        "decay",
    ]);
    let chance = |key| table.get(key).real(1.0).unwrap_or(0.0);
    let decay = Some(table.get("decay")).filter(|decay| decay.switch() != Some(false));
    Mutation {
        write_rate: chance("rate"),
        substitution: chance("substitution"),
        insertion: chance("insertion"),
        deletion: chance("deletion"),
        duplication: chance("duplication"),
        cosmic_rays: table.get("cosmic-rays").real(MAX_RAYS).unwrap_or(0.0),
        decay: decay.and_then(|decay| decay.whole(0..=u32::MAX)),
    }
}
