//! The styles of output for people, used as `{GOOD}passed{GOOD:#}`.

use anstyle::{AnsiColor, Style};

/// Titles and table heads.
pub const HEADING: Style = Style::new().bold();
/// A win or a pass.
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
/// A loss or a failure.
pub const BAD: Style = AnsiColor::Red.on_default().bold();
/// Something to look at.
pub const NOTICE: Style = AnsiColor::Yellow.on_default();
/// Detail.
pub const FAINT: Style = Style::new().dimmed();
