//! What `install` and `remove` share: the office, kept from other runs while it is changed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use filetime::FileTime;
use serde::Serialize;

use super::report::Report;
use crate::base::error::Result;
use crate::base::layout::Layout;
use crate::base::names::RECEIPT_SUFFIX;
use crate::diagnostic::{Finding, Findings, Situation};
use crate::disk::Site;
use crate::office::{Installed, Office, check_root, diagnosis};
use crate::plan::change::{Change, ChangeKind};

/// How [`install`](crate::install) and [`remove`](crate::remove) work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InstallOptions {
    /// Report what would be done, and change nothing.
    pub dry_run: bool,
    /// Allow a downgrade, new content under the same version, touching an extension that has no
    /// receipt or belongs to a deb, and installing into a folder that users cannot read.
    pub force: bool,
}

impl InstallOptions {
    /// An objection refuses the change, unless that is forced.
    pub(super) fn of_objections(&self) -> Situation {
        Situation::Objection {
            is_forced: self.force,
        }
    }
}

/// What was done to an office or, in a dry run, would be.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Transaction {
    /// What the checks found.
    #[serde(flatten)]
    pub report: Report,
    /// Empty if the report has errors.
    pub actions: Vec<Change>,
    /// The known reasons why the office may not take the change up, such as an error in another
    /// extension. They refuse nothing. Empty in a dry run, and if the report has errors.
    pub obstacles: Vec<Finding>,
    /// The folder of extensions, after [`stage`](crate::stage).
    #[serde(
        skip_serializing_if = "Option::is_none",
        serialize_with = "crate::base::stored::lossy_if_any"
    )]
    pub staged_in: Option<PathBuf>,
}

pub(crate) struct Visit {
    pub office: Office,
    /// `None` in a dry run.
    site: Option<Site>,
    /// Whether an office will start from these very files.
    is_live: bool,
}

impl Visit {
    pub(crate) fn begin(root: &Path, how: &InstallOptions) -> Result<Self> {
        check_root(root)?;
        let lock = || Site::lock(root, Some(root.join(Layout::of(root).extensions)));
        let site = (!how.dry_run).then(lock).transpose()?;
        let office = Office::open(root)?;
        if site.as_ref().is_some_and(|site| site.was_mended) {
            announce(&office);
        }
        Ok(Self {
            office,
            site,
            is_live: true,
        })
    }

    /// To a folder that only becomes part of an office once it is packaged and installed.
    pub(crate) fn staging(root: &Path, how: &InstallOptions) -> Result<Self> {
        Ok(Self {
            is_live: false,
            ..Self::begin(root, how)?
        })
    }

    /// Takes the actions through `change`, unless this is a dry run or the report has errors. With
    /// nothing to do, nothing is touched.
    pub(crate) fn finish(
        &self,
        mut report: Report,
        mut actions: Vec<Change>,
        change: impl FnOnce(&Site) -> Result<()>,
    ) -> Result<Transaction> {
        let (office, mut remarks) = (&self.office, Findings::default());
        let mut obstacles = Vec::new();
        if report.has_errors() {
            actions.clear();
        }
        match &self.site {
            None => office.check_unfinished(&mut remarks),
            Some(site) if report.has_errors() => site.sweep_and_report(&mut remarks),
            Some(site) => {
                let is_change = |action: &Change| action.change != ChangeKind::Unchanged;
                let has_work = actions.iter().any(is_change) || !office.orphans.is_empty();
                if has_work {
                    change(site)?;
                }
                site.sweep_and_report(&mut remarks);
                if self.is_live {
                    if has_work {
                        announce(office);
                    }
                    obstacles = diagnosis::obstacles_to(&actions, &office.root);
                }
            }
        }
        report.findings.extend(remarks.settle(Situation::Usual));
        Ok(Transaction {
            report,
            actions,
            obstacles,
            staged_in: None,
        })
    }
}

/// Of its directory, and of its receipt.
pub(crate) fn names_of(installed: &Installed) -> [OsString; 2] {
    let directory = installed.path().file_name().unwrap_or_default();
    [
        directory.to_owned(),
        OsString::from_iter([directory, RECEIPT_SUFFIX.as_ref()]),
    ]
}

/// `unopkg` looks only if the folder's time is later, in whole seconds, than its last look.
fn announce(office: &Office) {
    let now = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default();
    let next_second = FileTime::from_unix_time(now.as_secs() as i64 + 1, 0);
    // Only its owner may set a folder's time. The renames have made it the present.
    let _ = filetime::set_file_mtime(office.folder(), next_second);
}
