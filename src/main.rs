//! The `oxtpack` program.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::run() {
        Ok(cli::Verdict::Done) => ExitCode::SUCCESS,
        Ok(cli::Verdict::Refused) => ExitCode::from(1),
        Err(error) => {
            cli::print_error(&error);
            ExitCode::from(2)
        }
    }
}
