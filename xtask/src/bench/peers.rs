//! The programs that we are measured against.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fmt};

use anyhow::{Result, ensure};

#[derive(Clone, Copy)]
pub(super) enum Peer {
    Cfunge,
    Exhaust,
    FreeHeroMesh,
    LuaJit,
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cfunge => "cfunge",
            Self::Exhaust => "exhaust-ma",
            Self::FreeHeroMesh => "Free Hero Mesh",
            Self::LuaJit => "luajit -joff",
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Peers")]
pub(super) struct Peers {
    /// cfunge [default: `cfunge` on PATH]
    #[arg(long, value_name = "PATH")]
    cfunge: Option<PathBuf>,
    /// exhaust-ma [default: `exhaust` on PATH]
    #[arg(long, value_name = "PATH")]
    exhaust: Option<PathBuf>,
    /// The original Free Hero Mesh, which needs its ~/.heromeshrc [default: `heromesh` on PATH]
    #[arg(long, value_name = "PATH")]
    freeheromesh: Option<PathBuf>,
    /// LuaJIT [default: `luajit` on PATH]
    #[arg(long, value_name = "PATH")]
    luajit: Option<PathBuf>,
}

impl Peers {
    pub(super) fn find(&self, peer: Peer) -> Result<Option<PathBuf>> {
        let (given, name) = match peer {
            Peer::Cfunge => (&self.cfunge, "cfunge"),
            Peer::Exhaust => (&self.exhaust, "exhaust"),
            Peer::FreeHeroMesh => (&self.freeheromesh, "heromesh"),
            Peer::LuaJit => (&self.luajit, "luajit"),
        };
        if let Some(path) = given {
            ensure!(path.is_file(), "{} is not a file", path.display());
            return Ok(Some(std::path::absolute(path)?));
        }
        let folders = env::var_os("PATH").unwrap_or_default();
        let mut found = env::split_paths(&folders)
            .map(|folder| folder.join(name))
            .filter(|path| path.is_file());
        Ok(found.find(|path| !matches!(peer, Peer::FreeHeroMesh) || !is_our_heromesh(path)))
    }
}

/// Ours has the same name as the original, but only ours prints completions.
fn is_our_heromesh(program: &Path) -> bool {
    let mut command = Command::new(program);
    command.args(["completions", "bash"]).env("SDL_VIDEODRIVER", "dummy").stdin(Stdio::null());
    command.output().is_ok_and(|done| done.stdout.starts_with(b"_heromesh()"))
}
