//! Every public Rust item of release 0.1.0. This file stops compiling when one goes or changes.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use oxtpack::{
    Artifact, Build, BuildOptions, Change, ChangeKind, Compression, Condition, Error, Finding,
    Format, Hidden, InspectedItem, Inspection, InstallOptions, InstalledExtension, Listed,
    NextStart, Options, Progress, Remark, Report, Rule, Severity, Status, Transaction,
    VerifyOptions, sync,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

type Fallible<T> = Result<T, Error>;

// Functions.
const _: fn(&Options) -> Fallible<Report> = oxtpack::check;
const _: fn(&Options, &BuildOptions) -> Fallible<Build> = oxtpack::build;
const _: fn(&Options, &VerifyOptions) -> Fallible<Report> = oxtpack::verify;
const _: fn(&Options, &InstallOptions) -> Fallible<Transaction> = oxtpack::install;
const _: fn(&Path, &[String], &InstallOptions) -> Fallible<Transaction> = oxtpack::remove;
const _: fn(&Path, Option<&Path>) -> Fallible<Status> = oxtpack::status;
const _: fn(&Path, Option<&str>) -> Fallible<Inspection> = oxtpack::inspect;
const _: fn(&[PathBuf]) -> Fallible<PathBuf> = oxtpack::init;
const _: fn(&Path, &Path, &sync::Options) -> Fallible<sync::Pending> = sync::detect;

// Methods.
const _: fn(&Error) -> Option<&str> = Error::help;
const _: fn(&Inspection) -> bool = Inspection::has_errors;
const _: fn(&Progress) -> u64 = Progress::done;
const _: fn(&Progress) -> u64 = Progress::total;
const _: fn(&Report) -> bool = Report::has_errors;
const _: fn(&str) -> Fallible<&'static Rule> = Rule::named;
const _: fn(&Status) -> bool = Status::has_errors;
const _: fn(&sync::Pending) -> &sync::Changes = sync::Pending::changes;
const _: fn(sync::Pending) -> Fallible<sync::Changes> = sync::Pending::commit;

/// A generic function has no one type, so this passes on all that its bounds allowed.
fn _options_new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Options {
    Options::new(inputs)
}

// Constants.
const _: &[&Rule] = oxtpack::RULES;
const _: &[&str] = Format::NAMES;
const _: &[&str] = Compression::NAMES;

/// Each field is moved out, because a reference could be coerced from another type.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $type:ty,)* })*) => {
        $($(const _: fn($owner) -> $type = |owner| owner.$field;)*)*
    };
}

fields! {
    Artifact {
        format: Format,
        path: PathBuf,
        sha256: String,
        installs_to: Option<String>,
    }
    Build {
        report: Report,
        artifacts: Vec<Artifact>,
        record: Option<PathBuf>,
    }
    BuildOptions {
        formats: Vec<Format>,
        out: Option<PathBuf>,
        name: Option<String>,
        version: Option<String>,
        prefix: Option<String>,
        split: bool,
        compression: Option<Compression>,
        sign_key: Option<PathBuf>,
    }
    Change {
        change: ChangeKind,
        identifier: String,
        directory: String,
        from: Option<String>,
        to: Option<String>,
    }
    Finding {
        rule: &'static str,
        severity: Severity,
        source: PathBuf,
        path: Option<String>,
        line: Option<usize>,
        message: String,
        effect: &'static str,
        help: String,
        snippet: Option<(String, Range<usize>)>,
    }
    Hidden {
        extension: sync::Extension,
        hidden_by: &'static str,
        hiding_version: String,
        hiding_copy_is_older: bool,
    }
    InspectedItem {
        kind: String,
        path: String,
        platforms: Vec<String>,
        exists: bool,
    }
    Inspection {
        source: PathBuf,
        identifier: Option<String>,
        version: Option<String>,
        name: Option<String>,
        publisher: Option<String>,
        publisher_url: Option<String>,
        license: Option<String>,
        platforms: Vec<String>,
        dependencies: Vec<String>,
        items: Vec<InspectedItem>,
        executables: Vec<String>,
        findings: Vec<Finding>,
    }
    InstallOptions {
        dry_run: bool,
        force: bool,
    }
    InstalledExtension {
        directory: String,
        identifier: String,
        version: String,
        condition: Condition,
    }
    Listed {
        source: PathBuf,
        identifier: Option<String>,
        version: Option<String>,
        directory: String,
    }
    NextStart {
        added: Vec<sync::Extension>,
        removed: Vec<sync::Extension>,
        rejected: Vec<sync::Extension>,
        hidden: Vec<Hidden>,
    }
    Options {
        inputs: Vec<PathBuf>,
        config: Option<PathBuf>,
        office: Option<PathBuf>,
        target: Option<String>,
        platform: Option<String>,
        office_version: Option<String>,
        allow: Vec<String>,
        deny: Vec<String>,
        skip_unsupported: bool,
        repair: bool,
        previous: Option<PathBuf>,
        jobs: Option<NonZeroUsize>,
        progress: Progress,
    }
    Remark {
        source: PathBuf,
        message: String,
    }
    Report {
        extensions: Vec<Listed>,
        findings: Vec<Finding>,
        skipped: Vec<Remark>,
        repairs: Vec<Remark>,
        changes: Vec<Change>,
    }
    Rule {
        name: &'static str,
        severity: Severity,
        allowable: bool,
        summary: &'static str,
        effect: &'static str,
        fix: &'static str,
    }
    Status {
        office_version: Option<String>,
        platform: Option<String>,
        extensions: Vec<InstalledExtension>,
        findings: Vec<Finding>,
        next_start: Option<NextStart>,
    }
    Transaction {
        report: Report,
        actions: Vec<Change>,
    }
    VerifyOptions {
        timeout: Duration,
        interrupt: Arc<AtomicBool>,
    }
    sync::Changes {
        scanned: bool,
        restart: bool,
        added: Vec<sync::Extension>,
        removed: Vec<sync::Extension>,
        warnings: Vec<String>,
    }
    sync::Extension {
        directory: String,
        identifier: String,
        version: String,
    }
    sync::Options {
        force: bool,
        dry_run: bool,
    }
}

// Variants of the enums that may get more.
const _: &[ChangeKind] = {
    use ChangeKind::*;
    &[Added, Removed, Upgraded, Downgraded, Replaced, Unchanged]
};
const _: &[Condition] = &[Condition::Intact, Condition::Modified, Condition::NoReceipt];

// A caller can build these variants, so they cannot get another field.
const _: fn(&'static str, PathBuf, io::Error) -> Error = |action, path, source| Error::Io {
    action,
    path,
    source,
};
const _: fn(String, String) -> Error = |message, help| Error::Usage { message, help };
const _: fn(PathBuf, usize, String, String) -> Error = |path, line, message, help| Error::Config {
    path,
    line,
    message,
    help,
};
const _: fn(PathBuf, u64) -> Error = |path, found| Error::NewerFormat { path, found };
const _: fn(PathBuf) -> Error = |path| Error::InputChanged { path };
const _: Error = Error::Interrupted;

// A caller can match this enum with no wildcard, so it cannot get another variant.
const _: fn(Severity) = |severity| match severity {
    Severity::Note | Severity::Warning | Severity::Error => {}
};

/// What the compiler implements by itself, and takes away when a private field changes.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

macro_rules! implements {
    ($($type:ty: [$($bounds:tt)*],)*) => {$(
        const _: () = {
            const fn require<T: $($bounds)*>() {}
            require::<$type>();
        };
    )*};
}

// `Copy` implies `Clone`, `Eq` implies `PartialEq`, and `Ord` implies `Eq` and `PartialOrd`.
implements! {
    Artifact: [Auto + Debug + Serialize],
    Build: [Auto + Debug + Serialize],
    BuildOptions: [Auto + Debug + Clone + Default],
    Change: [Auto + Debug + Serialize],
    ChangeKind: [Auto + Debug + Copy + Eq + Serialize],
    Compression: [Auto + Debug + Copy + Ord + Display + FromStr<Err = Error> + Serialize + DeserializeOwned],
    Condition: [Auto + Debug + Copy + Eq + Serialize],
    Error: [Send + Sync + Unpin + Debug + Display + std::error::Error],
    Finding: [Auto + Debug + Clone + Serialize],
    Format: [Auto + Debug + Copy + Ord + Display + FromStr<Err = Error> + Serialize + DeserializeOwned],
    Hidden: [Auto + Debug + Serialize],
    InspectedItem: [Auto + Debug + Serialize],
    Inspection: [Auto + Debug + Default + Serialize],
    InstallOptions: [Auto + Debug + Clone + Default],
    InstalledExtension: [Auto + Debug + Serialize],
    Listed: [Auto + Debug + Serialize],
    NextStart: [Auto + Debug + Serialize],
    Options: [Auto + Debug + Clone + Default],
    Progress: [Auto + Debug + Clone + Default],
    Remark: [Auto + Debug + Serialize],
    Report: [Auto + Debug + Default + Serialize],
    Rule: [Auto + Debug + Serialize],
    Severity: [Auto + Debug + Copy + Ord + Hash + Display + Serialize],
    Status: [Auto + Debug + Serialize],
    Transaction: [Auto + Debug + Serialize],
    VerifyOptions: [Auto + Debug + Clone + Default],
    sync::Changes: [Auto + Debug + Default + Serialize],
    sync::Extension: [Auto + Debug + Clone + Ord + Serialize + DeserializeOwned],
    sync::Options: [Auto + Debug + Clone + Default],
    sync::Pending: [Auto + Debug],
}

/// Each variant keeps its name in every direction, and its place in the order.
#[track_caller]
fn assert_named<T>(names: &[&str], variants: &[(T, &str)])
where
    T: Debug + Ord + Display + FromStr<Err = Error> + Serialize + DeserializeOwned,
{
    for (variant, name) in variants {
        assert!(names.contains(name), "{name}");
        assert_eq!(variant.to_string(), *name);
        assert_eq!(name.parse::<T>().unwrap(), *variant);
        assert_eq!(serde_json::json!(variant), *name);
        assert_eq!(
            serde_json::from_value::<T>((*name).into()).unwrap(),
            *variant
        );
    }
    assert!(variants.is_sorted());
}

#[test]
fn formats_and_compressions_keep_their_names() {
    assert_named(
        Format::NAMES,
        &[
            (Format::Dir, "dir"),
            (Format::Tar, "tar"),
            (Format::Rpm, "rpm"),
            (Format::Deb, "deb"),
            (Format::Spec, "spec"),
            (Format::Wix, "wix"),
            (Format::WixProduct, "wix-product"),
        ],
    );
    assert_named(
        Compression::NAMES,
        &[
            (Compression::Gzip, "gzip"),
            (Compression::Zstd, "zstd"),
            (Compression::Xz, "xz"),
        ],
    );
}

#[test]
fn severities_keep_their_names_and_order() {
    let severities = [Severity::Note, Severity::Warning, Severity::Error];
    assert!(severities.is_sorted());
    assert_eq!(
        severities.map(|severity| severity.to_string()),
        ["note", "warning", "error"]
    );
}
