//! `evochora init`.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, replace_file, stdout, unwritable};
use evochora::{Diagnostic, Dialect};

use crate::text::shell_word;

/// The names and the texts of an experiment's files.
fn files(dialect: Dialect) -> [(&'static str, &'static str); 3] {
    let (config, ancestor) = match dialect {
        Dialect::One => (
            include_str!("../../../examples/dialect-1/evochora.conf"),
            include_str!("../../../examples/dialect-1/ancestor.evo"),
        ),
        _ => (
            include_str!("../../../examples/dialect-2/evochora.conf"),
            include_str!("../../../examples/dialect-2/ancestor.evo"),
        ),
    };
    let script = include_str!("../../../examples/slurm-sweep.sh");
    [("evochora.conf", config), ("ancestor.evo", ancestor), ("slurm-sweep.sh", script)]
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora init my-experiment
  evochora init my-experiment --dialect 2")]
pub(super) struct Init {
    /// The folder, which is made if need be
    dir: PathBuf,
    /// The dialect of the ancestor and its world
    #[arg(long, value_name = "1|2", default_value_t = Dialect::One)]
    dialect: Dialect,
}

impl Init {
    pub(super) fn run(self) -> Result<(), Failure> {
        let names = files(self.dialect).map(|(name, _)| name).join(", ");
        let files = files(self.dialect).map(|(name, text)| (self.dir.join(name), text));
        if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            let error = Diagnostic::error(format!("{} already exists", path.display()));
            return Err(error.with_hint("choose another folder").into());
        }
        fs::create_dir_all(&self.dir).map_err(|cause| unwritable(self.dir.display(), cause))?;
        for (path, text) in &files {
            replace_file(path, |out| out.write_all(text.as_bytes()))?;
        }
        let mut out = stdout();
        writeln!(out, "Wrote {names}. Try:\n")?;
        writeln!(out, "  cd {}", shell_word(&self.dir))?;
        writeln!(out, "  evochora watch --config evochora.conf")?;
        writeln!(out, "  evochora run --config evochora.conf --out data --checkpoint run.ckpt")?;
        writeln!(out, "  evochora report data")?;
        Ok(out.flush()?)
    }
}
