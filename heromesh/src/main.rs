//! The `heromesh` command.

fn main() -> std::process::ExitCode {
    heromesh::cli::main()
}
