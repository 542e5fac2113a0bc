//! `cargo xtask playground`: the WebAssembly module, its bindings, and the page that holds them.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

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
    let Module { file, crates } = build_module(options)?;
    let bindings = root().join("playground/bindings");
    let mut bindgen = cargo();
    bindgen.args(["run", "--quiet", "--package=xtask", "--features=bindgen", "--bin=bindgen"]);
    output_of(bindgen.arg(file).arg(&bindings))?;
    fs::write(bindings.join("crates.json"), serde_json::to_string(&crates)?)
        .context("cannot list the module's crates")?;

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

struct Module {
    file: PathBuf,
    /// The folders of the other people's crates in it, whose licences the page must carry.
    crates: BTreeSet<PathBuf>,
}

fn build_module(options: &Options) -> Result<Module> {
    let profile = if options.quick { "quick" } else { "page" };
    let folder = root().join("target/wasm");
    let mut command = match &options.toolchain {
        Some(toolchain) => cargo_of(toolchain)?,
        None => cargo(),
    };
    command.args(["rustc", "--package=bestiary-playground", "--lib", "--crate-type=cdylib"]);
    command.arg("--message-format=json-render-diagnostics");
    command.args(["--target", TARGET, "--profile", profile, "--target-dir"]).arg(&folder);
    command.arg("--").arg(format!("-Clink-arg=-zstack-size={STACK_BYTES}"));
    let messages = output_of(&mut command).with_context(|| {
        format!(
            "cannot build the module; if the target is missing, run `rustup target add {TARGET}`"
        )
    })?;
    let messages: Vec<Value> =
        messages.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    let built = folder.join(TARGET).join(profile);
    let crates = messages.iter().filter_map(|message| dependency(message, &built)).collect();
    Ok(Module { file: built.join("playground.wasm"), crates })
}

/// The folder of the crate that cargo reports, if it is not ours. Macros are built elsewhere.
fn dependency(message: &Value, built: &Path) -> Option<PathBuf> {
    let is_ours = message["package_id"].as_str()?.starts_with("path+");
    let is_linked = Path::new(message["filenames"][0].as_str()?).starts_with(built);
    let folder = Path::new(message["manifest_path"].as_str()?).parent()?;
    (is_linked && !is_ours).then(|| folder.to_owned())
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
