//! `cargo xtask playground`: the WebAssembly module, its bindings, and the page that holds them.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::workspace::{cargo, output_of, root};

const TARGET: &str = "wasm32-unknown-unknown";
const MAX_PAGE_BYTES: u64 = 6_000_000;
/// Twice that of a command's main thread, since a browser cannot start a thread for deep calls.
const STACK_BYTES: usize = 16 << 20;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Optimise little, for development
    #[arg(long)]
    quick: bool,
    /// A Rust installation that has the WebAssembly target, if the usual one lacks it
    #[arg(long, value_name = "DIR")]
    toolchain: Option<PathBuf>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let module = build_module(options)?;
    let mut bindgen = cargo();
    bindgen.args(["run", "--quiet", "--package=xtask", "--features=bindgen", "--bin=bindgen"]);
    output_of(bindgen.arg(module).arg(root().join("playground/bindings")))?;

    if !has_current_packages() {
        npm(&["ci", "--no-audit", "--no-fund"])?;
    }
    npm(&["run", "build"])?;

    let page = root().join("target/playground/index.html");
    let bytes = fs::metadata(&page).context("the page was not written")?.len();
    writeln!(io::stdout(), "{}: {bytes} bytes", page.display())?;
    ensure!(options.quick || bytes < MAX_PAGE_BYTES, "the page is over {MAX_PAGE_BYTES} bytes");
    Ok(())
}

fn build_module(options: &Options) -> Result<PathBuf> {
    let profile = if options.quick { "quick" } else { "page" };
    let folder = root().join("target/wasm");
    let mut command = match &options.toolchain {
        Some(toolchain) => cargo_of(toolchain)?,
        None => cargo(),
    };
    command.args(["rustc", "--package=bestiary-playground", "--lib", "--crate-type=cdylib"]);
    command.args(["--target", TARGET, "--profile", profile, "--target-dir"]).arg(&folder);
    command.arg("--").arg(format!("-Clink-arg=-zstack-size={STACK_BYTES}"));
    output_of(&mut command).with_context(|| {
        format!(
            "cannot build the module; if the target is missing, run `rustup target add {TARGET}`"
        )
    })?;
    Ok(folder.join(TARGET).join(profile).join("playground.wasm"))
}

fn cargo_of(toolchain: &Path) -> Result<Command> {
    let programs = std::path::absolute(toolchain)?.join("bin");
    let path = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([programs.clone()].into_iter().chain(env::split_paths(&path)))?;
    let mut command = Command::new(programs.join("cargo"));
    command.current_dir(root()).env("PATH", path).env("RUSTC", programs.join("rustc"));
    Ok(command)
}

/// Whether npm has installed the packages since the lock file last changed.
fn has_current_packages() -> bool {
    let changed = |file| fs::metadata(root().join("playground").join(file))?.modified();
    match (changed("node_modules/.package-lock.json"), changed("package-lock.json")) {
        (Ok(installed), Ok(locked)) => installed >= locked,
        _ => false,
    }
}

fn npm(arguments: &[&str]) -> Result<()> {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    command.args(arguments).current_dir(root().join("playground"));
    output_of(&mut command).context("the page needs Node.js 20.19 or later, with npm")?;
    Ok(())
}
