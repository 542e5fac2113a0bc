//! Keeping the generated parts of the docs up to date.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Checks that a page has `contents` between `<!-- begin NAME -->` and `<!-- end NAME -->`.
pub fn check(page: impl AsRef<Path>, name: &str, contents: &str) -> Result<()> {
    let page = page.as_ref();
    let text =
        fs::read_to_string(page).with_context(|| format!("cannot read {}", page.display()))?;
    let (begin, end) = (format!("<!-- begin {name} -->"), format!("<!-- end {name} -->"));
    let unmarked = || format!("{} lacks the lines {begin} and {end}", page.display());
    let (before, rest) = text.split_once(&begin).with_context(unmarked)?;
    let (_, after) = rest.split_once(&end).with_context(unmarked)?;
    let current = format!("{before}{begin}\n\n{}\n\n{end}{after}", contents.trim());
    if current != text {
        ensure!(crate::blessing(), "{} is stale; run this test with BLESS=1", page.display());
        fs::write(page, current)?;
    }
    Ok(())
}
