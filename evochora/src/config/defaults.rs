//! Dialect 2's defaults, as HOCON.

use std::sync::LazyLock;

use common::{Location, Source};

const NAME: &str = "dialect 2's defaults";

pub(super) static DEFAULTS: LazyLock<Source> =
    LazyLock::new(|| Source::new(NAME, include_str!("defaults.conf")));

/// What is laid over the defaults when there is no file.
pub(super) static NO_FILE: LazyLock<Source> = LazyLock::new(|| {
    Source::new(
        NAME,
        "pipeline.services.simulation-engine.options { plugins = [], organisms = [] }",
    )
});

pub(super) fn is_default(at: &Location) -> bool {
    at.source().name() == NAME
}
