//! The command line.

fn main() -> std::process::ExitCode {
    lidgpr::unstable::cli::main()
}
