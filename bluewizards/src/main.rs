//! The `bluewizards` command.

fn main() -> std::process::ExitCode {
    bluewizards::cli::main()
}
