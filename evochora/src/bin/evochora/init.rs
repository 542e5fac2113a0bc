//! `evochora init`.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, replace_file, stdout, unwritable};
use evochora::Diagnostic;

use crate::text::shell_word;

const FILES: [(&str, &str); 3] = [
    ("evochora.conf", include_str!("../../../examples/evochora.conf")),
    ("ancestor.evo", include_str!("../../../examples/ancestor.evo")),
    ("slurm-sweep.sh", include_str!("../../../examples/slurm-sweep.sh")),
];

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora init my-experiment")]
pub(super) struct Init {
    /// The folder, which is made if need be
    dir: PathBuf,
}

impl Init {
    pub(super) fn run(self) -> Result<(), Failure> {
        let files = FILES.map(|(name, text)| (self.dir.join(name), text));
        if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            let error = Diagnostic::error(format!("{} already exists", path.display()));
            return Err(error.with_hint("choose another folder").into());
        }
        fs::create_dir_all(&self.dir).map_err(|cause| unwritable(self.dir.display(), cause))?;
        for (path, text) in &files {
            replace_file(path, |out| out.write_all(text.as_bytes()))?;
        }
        let names = FILES.map(|(name, _)| name).join(", ");
        let mut out = stdout();
        writeln!(out, "Wrote {names}. Try:\n")?;
        writeln!(out, "  cd {}", shell_word(&self.dir))?;
        writeln!(out, "  evochora watch --config evochora.conf")?;
        writeln!(out, "  evochora run --config evochora.conf --out data --checkpoint run.ckpt")?;
        writeln!(out, "  evochora report data")?;
        Ok(out.flush()?)
    }
}
