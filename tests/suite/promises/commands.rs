//! Commands, flags and exit statuses.

use super::{fixture, released_files};
use crate::support::*;

/// `--help` ends the run once all before it is parsed. The help's text is not searched, because a
/// flag may live on as a hidden alias.
#[test]
fn every_command_and_flag_is_accepted() {
    let sandbox = Sandbox::new();
    for arguments in fixture("flags.txt").lines() {
        sandbox.ok(&format!("oxtpack {arguments} --help"));
    }
    for unknown in ["nonsense", "check --nonsense", "check --repair=1"] {
        sandbox.run(&format!("oxtpack {unknown} --help")).exits(2);
    }
}

#[test]
fn every_value_is_accepted() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for arguments in fixture("values.txt").lines() {
        // Since 0.2.0, an RPM does not take Debian's paths.
        let arguments = arguments.replace("--target debian", "--target debian --prefix /opt/x");
        sandbox.ok(&format!("oxtpack {arguments}"));
    }
}

/// `json.rs` has the same for runs with `--json`.
#[test]
#[rustfmt::skip]
fn exit_statuses_stay() {
    for (status, arguments) in [
        (0, "--version"),
        (0, "help build"),
        (0, "man"),
        (0, "man pages"),
        (0, "explain --markdown"),
        (0, "check vendor/tool --allow litter,downgrade --deny warnings,missing-file"),
        (0, "check vendor/tool vendor/dictionary-1.5 --sarif out.sarif"),
        (0, "build --format dir,tar"),
        // Neither a warning nor a change is a failure.
        (0, "status --office office"),
        (0, "sync --office office --state new-state"),
        (0, "remove tool foreign --office office --force"),
        (1, "check vendor/legacy.oxt"),
        (1, "build vendor/legacy.oxt"),
        (1, "install vendor/legacy.oxt --office office"),
        (1, "remove foreign --office office"),
        (1, "remove absent --office office"),
        (1, "inspect vendor/legacy.oxt"),
        (2, ""),
        (2, "check --nonsense"),
        (2, "check absent.oxt"),
        (2, "check --config flags.txt"),
        (2, "build --previous flags.txt"),
        (2, "build --out flags.txt"),
        (2, "verify --office office"),
        (2, "install"),
        (2, "remove tool --office absent"),
        (2, "status --office absent"),
        (2, "sync --office absent --state state"),
        (2, "inspect absent.oxt"),
        (2, "explain nonsense"),
        (2, "init"),
        (2, "completions nonsense"),
    ] {
        released_files().run(&format!("oxtpack {arguments}")).exits(status);
    }
}
