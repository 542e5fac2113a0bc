//! The `evochora` command.

fn main() -> std::process::ExitCode {
    evochora::cli::main()
}
