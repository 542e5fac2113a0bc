//! The programs that we are measured against.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fmt};

use anyhow::{Result, ensure};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Peer {
    Cfunge,
    Exhaust,
    FreeHeroMesh,
    LuaJitOff,
    LuaJit,
    /// Another build of ours.
    Baseline,
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cfunge => "cfunge",
            Self::Exhaust => "exhaust-ma",
            Self::FreeHeroMesh => "Free Hero Mesh",
            Self::LuaJitOff => "luajit -joff",
            Self::LuaJit => "luajit",
            Self::Baseline => "baseline",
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
    /// A folder with another build of our binaries, such as the last release
    #[arg(long, value_name = "DIR")]
    baseline: Option<PathBuf>,
}

impl Peers {
    pub(super) fn find(&self, peer: Peer, language: &str) -> Result<Option<PathBuf>> {
        let (given, name) = match peer {
            Peer::Cfunge => (&self.cfunge, "cfunge"),
            Peer::Exhaust => (&self.exhaust, "exhaust"),
            Peer::FreeHeroMesh => (&self.freeheromesh, "heromesh"),
            Peer::LuaJitOff | Peer::LuaJit => (&self.luajit, "luajit"),
            Peer::Baseline => match &self.baseline {
                Some(folder) => (&Some(folder.join(language)), language),
                None => return Ok(None),
            },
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
