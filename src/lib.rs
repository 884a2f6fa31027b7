//! Checks LibreOffice and Apache OpenOffice extensions, and packages them as bundled extensions.
//!
//! Each command of the `oxtpack` program is a function here, and none of them prints or exits.
//! What is wrong with an extension comes back as findings; an [`Error`] means that the command
//! itself could not run.
#![cfg_attr(
    feature = "pack-core",
    doc = r#"
```
# fn main() -> Result<(), Box<dyn std::error::Error>> {
# let out = tempfile::tempdir()?;
use oxtpack::{BuildOptions, Format, Options};

let options = Options::new(["examples/office-set/dict-pirate"]);
let mut what = BuildOptions::default();
what.formats = vec![Format::Tar, Format::Deb];
what.out = Some(out.path().to_owned());

let build = oxtpack::build(&options, &what)?;
for finding in &build.report.findings {
    eprintln!("{}: {}", finding.severity, finding.message);
}
assert_eq!(build.artifacts.len(), 2);
# Ok(()) }
```
"#
)]
//!
//! # Features
//!
//! | feature | gives |
//! | --- | --- |
//! | none | [`sync`], the start-up check, for a launcher |
//! | `pack` | the rest of the library |
//! | `cli` (default) | the program |

mod base;
pub mod sync;

pub use base::error::Error;

#[cfg(feature = "pack-core")]
mod check;
#[cfg(feature = "pack-core")]
mod commands;
#[cfg(feature = "pack-core")]
mod config;
#[cfg(feature = "pack-core")]
mod disk;
#[cfg(feature = "pack-core")]
mod extension;
#[cfg(feature = "pack-core")]
mod format;
#[cfg(fuzzing)]
pub mod fuzz;
#[cfg(feature = "pack-core")]
mod office;
#[cfg(feature = "pack-core")]
mod plan;
#[cfg(feature = "pack-core")]
mod source;
#[cfg(feature = "pack-core")]
mod target;

#[cfg(feature = "pack-core")]
pub use {
    base::progress::Progress,
    check::{Finding, Rule, Severity},
    commands::build::{Artifact, Build, BuildOptions, build},
    commands::check::check,
    commands::explain::RULES,
    commands::init::init,
    commands::inspect::{InspectedItem, Inspection, inspect},
    commands::install::{InstallOptions, Transaction, install},
    commands::remove::remove,
    commands::report::{Listed, Remark, Report},
    commands::status::{Condition, InstalledExtension, Status, status},
    commands::verify::{VerifyOptions, verify},
    config::Options,
    format::{Compression, Format},
    office::profile::{Hidden, NextStart},
    plan::change::{Change, ChangeKind},
};
