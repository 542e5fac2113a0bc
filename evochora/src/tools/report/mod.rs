//! One HTML page about a run or a sweep, with no scripts and nothing to fetch.
//!
//! The CSV files may have been sorted, or saved again by a spreadsheet or a data frame.
//!
//! ```
//! use evochora::report::Report;
//!
//! let series = "tick;population\n10;2\n0;1\n";
//! let organisms = "id,parent,born,died,genome,cells\n1,,0,,g1,3\n2,1.0,5,,g1,3\n";
//! let report = Report::of_run("Two", series.as_bytes(), organisms.as_bytes())?;
//! assert!(report.html().contains("<dt>Alive at the end</dt><dd>2</dd>"));
//! assert!(report.notices().is_empty());
//! # Ok::<(), evochora::Diagnostic>(())
//! ```

mod changes;
mod folder;
mod lineage;
mod page;
mod plot;
mod profile;
mod run;
mod series;
mod sweep;

use std::io::Read;
use std::path::{Path, PathBuf};

use common::Diagnostic;

use super::genomes::Store;
use super::records::{ORGANISMS_FILE, SERIES_FILE};
use super::sweep::SUMMARY_FILE;
use folder::{Files, run_folders};
use page::Page;

/// A finished page.
#[derive(Clone, Debug)]
pub struct Report {
    html: String,
    notices: Vec<String>,
    data_files: Vec<PathBuf>,
}

impl Report {
    /// The page about the folder of a run or of a sweep, which need not be finished.
    pub fn of_folder(folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let folder = folder.as_ref();
        let full_path = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let title = full_path.file_name().unwrap_or_default().to_string_lossy();
        let mut files = Files::default();
        // A summary.csv beside a run's own files may be a user's, and makes no sweep by itself.
        let signs = [files.exists(folder, SUMMARY_FILE), !run_folders(folder).is_empty()];
        let is_run = files.exists(folder, SERIES_FILE) && signs != [true; 2] || signs == [false; 2];
        let page = if is_run {
            run::page(
                &title,
                files.open(folder, SERIES_FILE)?,
                files.open(folder, ORGANISMS_FILE)?,
                Store::exists_in(folder).then_some(folder),
            )?
        } else {
            sweep::page(&title, folder, &mut files)?
        };
        Ok(Self::new(page, files.used))
    }

    /// The page about one run, from the contents of its two CSV files.
    pub fn of_run(
        title: &str,
        series: impl Read,
        organisms: impl Read,
    ) -> Result<Self, Diagnostic> {
        let page = run::page(
            title,
            (SERIES_FILE.into(), series),
            (ORGANISMS_FILE.into(), organisms),
            None,
        );
        Ok(Self::new(page?, Vec::new()))
    }

    fn new(page: Page, data_files: Vec<PathBuf>) -> Self {
        let (html, notices) = page.finish();
        Self { html, notices, data_files }
    }

    /// The whole page.
    pub fn html(&self) -> &str {
        &self.html
    }

    /// What the page says about data that are unfinished or disagree.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// The files of the runs that it is about.
    pub fn data_files(&self) -> &[PathBuf] {
        &self.data_files
    }
}
