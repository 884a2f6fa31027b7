//! A launcher's start-up check. It builds with `default-features = false`.
//!
//!     cargo run --no-default-features --example launcher -- OFFICE STATE

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use oxtpack::{Error, sync};

fn main() -> ExitCode {
    let [office, state] = &Vec::from_iter(env::args_os().skip(1).map(PathBuf::from))[..] else {
        eprintln!("usage: launcher OFFICE STATE");
        return ExitCode::from(2);
    };
    let checked = sync::detect(office, state, &sync::Options::default()).and_then(announce);
    if let Err(error) = checked {
        // A failed check is no reason to keep the user from their work.
        eprintln!("the extensions were not checked: {error}");
    }
    println!("starting {:?}", office.join("program/soffice"));
    ExitCode::SUCCESS
}

fn announce(pending: sync::Pending) -> Result<(), Error> {
    let changes = pending.changes();
    for warning in &changes.warnings {
        eprintln!("warning: {}", warning.escape_debug());
    }
    for (verb, extensions) in [("removed", &changes.removed), ("added", &changes.added)] {
        for it in extensions {
            println!("{verb} {:?} {:?}", it.identifier, it.version);
        }
    }
    if changes.restart {
        println!("an office that is already running must restart");
    }
    // Only now, so that a crash above loses no change.
    pending.commit().map(drop)
}
