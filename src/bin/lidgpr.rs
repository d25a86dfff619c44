//! The command line.

fn main() -> std::process::ExitCode {
    lidgpr::cli::main()
}
