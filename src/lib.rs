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

mod error;
mod identity;
mod layout;
mod limits;
mod stored;
pub mod sync;
mod xml;

pub use error::Error;

#[cfg(feature = "pack")]
mod check;
#[cfg(feature = "pack")]
mod config;
#[cfg(feature = "pack")]
mod extension;
#[cfg(fuzzing)]
pub mod fuzz;
#[cfg(feature = "pack")]
mod init;
#[cfg(feature = "pack")]
mod inspect;
#[cfg(feature = "pack")]
mod office;
#[cfg(feature = "pack")]
mod options;
#[cfg(feature = "pack")]
mod package;
#[cfg(feature = "pack")]
mod plan;
#[cfg(feature = "pack")]
mod progress;
#[cfg(feature = "pack")]
mod report;
#[cfg(feature = "pack")]
mod source;
#[cfg(feature = "pack")]
mod suggest;
#[cfg(feature = "pack")]
mod survey;

#[cfg(feature = "pack")]
pub use {
    check::{Finding, RULES, Rule, Severity},
    init::init,
    inspect::{InspectedItem, Inspection, inspect},
    office::{Condition, Hidden, InstalledExtension, NextStart, Status, status},
    office::{InstallOptions, Transaction, VerifyOptions, install, remove, verify},
    options::{BuildOptions, Compression, Format, Options},
    package::{Artifact, Build, build},
    progress::Progress,
    report::{Change, ChangeKind, Listed, Remark, Report},
    survey::check,
};
