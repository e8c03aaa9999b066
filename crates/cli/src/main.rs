//! The `tmp` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    tmp_cli::run(std::env::args_os()).into()
}
