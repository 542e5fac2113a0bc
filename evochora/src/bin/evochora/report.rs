//! `evochora report`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, FileGuard, print_json, replace_file, report, stdout};
use common::text::printable;
use evochora::Diagnostic;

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

impl Report {
    pub(super) fn run(self) -> Result<(), Failure> {
        let page = evochora::report::Report::of_folder(&self.dir)?;
        let path = self.out.unwrap_or_else(|| self.dir.join("report.html"));
        let guard = FileGuard::default();
        page.data_files().iter().for_each(|file| guard.note(file));
        guard.check_outputs([&path])?;
        replace_file(&path, |out| out.write_all(page.html().as_bytes()))?;
        page.notices().iter().for_each(|notice| report(Diagnostic::warning(notice)));
        let name = path.display().to_string();
        if self.json {
            return Ok(print_json(&serde_json::json!({ "file": name }))?);
        }
        let mut out = stdout();
        writeln!(out, "Wrote {}", printable(&name))?;
        Ok(out.flush()?)
    }
}
