//! The `entromatch` command line.

fn main() -> std::process::ExitCode {
    entromatch_std::cli::main()
}
