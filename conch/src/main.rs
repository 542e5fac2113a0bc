//! The `conch` command.

fn main() -> std::process::ExitCode {
    conch::cli::main()
}
