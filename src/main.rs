//! The `poldis` command.

fn main() -> std::process::ExitCode {
    poldis::cli::main()
}
