//! Checks LibreOffice and Apache OpenOffice extensions, and packages them as bundled extensions.
//!
//! Each command of the `oxtpack` program is a function here, and none of them prints or exits.
//! What is wrong with an extension comes back as findings; an [`Error`] means that the command
//! itself could not run.
#![cfg_attr(
    feature = "pack",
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

#[cfg(feature = "pack")]
mod check;
#[cfg(feature = "pack")]
mod commands;
#[cfg(feature = "pack")]
mod config;
#[cfg(feature = "pack")]
mod disk;
#[cfg(feature = "pack")]
mod extension;
#[cfg(feature = "pack")]
mod format;
#[cfg(fuzzing)]
pub mod fuzz;
#[cfg(feature = "pack")]
mod office;
#[cfg(feature = "pack")]
mod options;
#[cfg(feature = "pack")]
mod plan;
#[cfg(feature = "pack")]
mod source;
#[cfg(feature = "pack")]
mod target;

#[cfg(feature = "pack")]
pub use {
    base::progress::Progress,
    check::{Finding, RULES, Rule, Severity},
    commands::build::{Artifact, Build, build},
    commands::init::init,
    commands::inspect::{InspectedItem, Inspection, inspect},
    commands::install::{InstallOptions, Transaction, install, remove},
    commands::pipeline::check,
    commands::report::{Change, ChangeKind, Listed, Remark, Report},
    commands::status::{Condition, InstalledExtension, Status, status},
    commands::verify::{VerifyOptions, verify},
    office::profile::{Hidden, NextStart},
    options::{BuildOptions, Compression, Format, Options},
};
