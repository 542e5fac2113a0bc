//! `evochora report`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use common::cli::{Failure, print_json, replace_file, stdout};
use common::text::printable;

use super::records::{ORGANISMS_FILE, SERIES_FILE};
use super::sweep::SUMMARY_FILE;
use crate::Diagnostic;
use crate::tools::report::{Input, run_page, sweep_page};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora report data
  evochora report sweep --out sweep.html")]
pub(super) struct Report {
    /// The --out folder of a run or of a sweep
    dir: PathBuf,
    /// The page to write [default: DIR/report.html]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn open(path: &Path) -> Result<Input<File>, Diagnostic> {
    let file = File::open(path).map_err(|cause| {
        Diagnostic::unreadable(path.display(), cause)
            .with_hint("`run --out DIR` and `sweep --out DIR` write the data for a report")
    })?;
    Ok((path.display().to_string(), file))
}

impl Report {
    pub(super) fn run(self) -> Result<(), Failure> {
        let dir = self.dir.as_path();
        let full_path = dir.canonicalize().unwrap_or_else(|_| dir.to_owned());
        let title = full_path.file_name().unwrap_or_default().to_string_lossy();
        let page = if dir.join(SUMMARY_FILE).exists() {
            let series_of = |run: &str| open(&dir.join(run).join(SERIES_FILE));
            sweep_page(&title, open(&dir.join(SUMMARY_FILE))?, series_of)?
        } else {
            run_page(&title, open(&dir.join(SERIES_FILE))?, open(&dir.join(ORGANISMS_FILE))?)?
        };
        let path = self.out.unwrap_or_else(|| dir.join("report.html"));
        replace_file(&path, |out| out.write_all(page.as_bytes()))?;
        let name = path.display().to_string();
        if self.json {
            return Ok(print_json(&serde_json::json!({ "file": name }))?);
        }
        let mut out = stdout();
        writeln!(out, "Wrote {}", printable(&name))?;
        Ok(out.flush()?)
    }
}
