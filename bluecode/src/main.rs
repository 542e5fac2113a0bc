//! The `bluecode` command.

fn main() -> std::process::ExitCode {
    bluecode::cli::main()
}
