//! Checks LibreOffice and Apache OpenOffice extensions, and packages them as bundled extensions.
//!
//! Each command of the `oxtpack` program is a function here, and none of them prints or exits.
//! What is wrong with an extension comes back as findings; an [`Error`] means that the command
//! itself could not run.
#![cfg_attr(
    feature = "pack-core",
    doc = r#"

In a `build.rs`, with no config file:

```
# fn main() -> Result<(), Box<dyn std::error::Error>> {
# let out = tempfile::tempdir()?;
use oxtpack::{BuildOptions, ExtensionOptions, Format, Options};

let mut dictionary = ExtensionOptions::new("examples/office-set/dict-pirate");
dictionary.directory = Some("pirate".into());
let mut options = Options::default();
options.extensions = vec![dictionary];

let mut what = BuildOptions::default();
what.formats = vec![Format::Tar, Format::Deb];
what.maintainer = Some("Packaging <packaging@example.org>".into());
what.out = Some(out.path().to_owned());

let build = oxtpack::try_build(&options, &what)?;
for finding in &build.report.findings {
    println!("cargo::warning={finding}");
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
//! | `pack-core` | the rest of the library, with gzip as its only compression, and no signing |
//! | `sign`, `xz`, `zstd` | `pack-core`, and signed RPMs or that compression |
//! | `pack` | all of these |
//! | `system-xz`, `system-zstd` | those compressions, from the system's libraries |
//! | `cli-core`, `cli` (default) | the program, with `pack-core` or with `pack` |
#![cfg_attr(feature = "pack-core", warn(unreachable_pub))]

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
mod diagnostic;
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
mod prepare;
#[cfg(feature = "pack-core")]
mod source;
#[cfg(feature = "pack-core")]
mod target;
#[cfg(feature = "pack-core")]
mod verify;

#[cfg(feature = "pack-core")]
pub use {
    base::progress::Progress,
    check::Prerequisite,
    check::conduct::{Autostart, AutostartKind, SecuritySetting, SettingOperation, UpdateAddress},
    commands::audit::{Audit, audit},
    commands::build::{Artifact, Build, BuildError, BuildOptions, Passphrase, build, try_build},
    commands::check::{check, check_each},
    commands::depends::{Dependencies, depends},
    commands::init::init,
    commands::inspect::{InspectedItem, Inspection, inspect},
    commands::install::install,
    commands::remove::remove,
    commands::report::{Listed, Report, TriedOffice},
    commands::rules::RULES,
    commands::settings::{
        FoundSetting, FoundSettings, SettingValue, SettingsOptions, Withheld, WithheldReason,
        settings,
    },
    commands::stage::stage,
    commands::status::{
        Condition, InstalledExtension, OtherExtension, ProfileChoice, Status, StatusOptions,
        status, status_with,
    },
    commands::verify::{VerifyOptions, verify},
    commands::visit::{InstallOptions, Transaction},
    config::{ExtensionOptions, Options},
    diagnostic::{Concern, Finding, Rule, Severity},
    format::{Compression, Format},
    office::deployed::Standing,
    office::next_start::{Hidden, NextStart},
    plan::Remark,
    plan::audit::{Audited, LicenseLead, Marked, Novelty},
    plan::change::{Change, ChangeKind},
    plan::installer::{InstallerFeature, InstallerIdentity},
    plan::libraries::{Library, LibraryKind},
    verify::{Probed, Protection, Start, Tally, TriedExtension},
};
