//! Writes the JavaScript bindings and the TypeScript types of a WebAssembly module.

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

/// Writes the bindings of a WebAssembly module.
#[derive(Parser)]
struct Arguments {
    /// The module that rustc made
    module: PathBuf,
    /// The folder to write to
    out: PathBuf,
}

fn main() -> Result<()> {
    let Arguments { module, out } = Arguments::parse();
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .demangle(false)
        .generate(out)
}
