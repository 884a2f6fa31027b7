//! What was asked for, with every name looked up and every input found.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::{out, policy};
use crate::base::error::{Error, Result};
use crate::base::layout;
use crate::base::progress::Progress;
use crate::config::{DEFAULT_OUT, Input, Options, Origin, Settings, Written};
use crate::diagnostic::Policy;
use crate::format::{Compression, Format, Needs, Payload};
use crate::plan::Wishes;

/// For one target.
pub(crate) struct Request {
    pub settings: Settings,
    pub inputs: Vec<Input>,
    pub policy: Policy,
    /// With the formats that they imply. Empty if they play no part.
    pub formats: BTreeSet<Format>,
    pub compression: Compression,
    /// Of the whole release.
    pub out: PathBuf,
    pub previous: Option<PathBuf>,
    pub progress: Progress,
    is_build: bool,
    /// Another tool makes the package, which so gets none of our relations.
    pub is_recipe: bool,
    /// Whether anything will look at the plan's extensions, and so at their files' digests.
    pub wants_plan: bool,
    timestamp: Option<SystemTime>,
}

impl Request {
    /// For a command that serves one office, and makes no artifact.
    pub(crate) fn to_check(options: &Options) -> Result<Self> {
        let settings = vec![Settings::resolve(options)?];
        Ok(Self {
            formats: BTreeSet::new(),
            is_build: false,
            ..Self::to_build_each(settings, options)?.remove(0)
        })
    }

    /// A named target keeps its formats, since they say which systems it is for.
    pub(crate) fn to_check_each(options: &Options) -> Result<Vec<Self>> {
        let mut requests =
            Self::to_build_each(Settings::of_each_target(options, Vec::new())?, options)?;
        for request in &mut requests {
            request.is_build = false;
            if request.name().is_none() {
                request.formats.clear();
            }
        }
        Ok(requests)
    }

    /// For each target that has an input. There is at least one.
    pub(crate) fn to_build_each(settings: Vec<Settings>, options: &Options) -> Result<Vec<Self>> {
        let requests = settings.into_iter().map(|one| Self::to_build(one, options));
        let mut requests: Vec<Self> = requests.collect::<Result<_>>()?;
        requests.retain(|request| !request.inputs.is_empty());
        if requests.is_empty() {
            return Err(Error::usage(
                "the config names these inputs only for other targets",
                "pick one of those with --only, or change the `targets` of their tables",
            ));
        }
        Ok(requests)
    }

    fn to_build(settings: Settings, options: &Options) -> Result<Self> {
        let build = &settings.build;
        let formats = match &*build.formats {
            Some(names) => formats_named(names)?,
            None => Format::DEFAULT.into(),
        };
        let compression = match &*build.compression {
            Some(name) => name.read_with(Compression::named)?,
            None => Compression::Gzip,
        };
        let out = build.out.value.clone().unwrap_or(DEFAULT_OUT.into());
        let preset = *settings.target.preset;
        let tree = out.join(preset.map_or(&layout::USUAL, |it| it.layout).extensions);
        let of_targets = settings
            .file()
            .targets
            .iter()
            .map(|target| out.join(&target.name));
        let mut policy = policy::of(&settings)?;
        let written = of_targets.chain([tree]).chain(out::oxt_files(&out));
        let inputs = settings.inputs(&Vec::from_iter(written))?;
        policy::add_inputs(&mut policy, &inputs)?;
        Ok(Self {
            settings,
            inputs,
            policy,
            formats,
            compression,
            out,
            previous: options.previous.clone(),
            progress: options.progress.clone(),
            is_build: true,
            is_recipe: false,
            wants_plan: true,
            timestamp: options.timestamp,
        })
    }

    /// Of the target, if it has one.
    pub(crate) fn name(&self) -> Option<&str> {
        self.settings.name()
    }

    /// Where the config has the relations of this target alone.
    pub(crate) fn table(&self) -> String {
        (self.name()).map_or_else(
            || "[package]".to_owned(),
            |name| format!("[targets.{name}]"),
        )
    }

    /// Where the target's artifacts go.
    pub(crate) fn folder(&self) -> PathBuf {
        (self.name()).map_or_else(|| self.out.clone(), |name| self.out.join(name))
    }

    /// For a finding about a setting: no input is at fault, and a flag has no file.
    pub(crate) fn source_of<'a>(&'a self, origin: &'a Origin) -> &'a Path {
        origin.file().unwrap_or(&self.out)
    }

    pub(crate) fn is_build(&self) -> bool {
        self.is_build
    }

    pub(crate) fn writes_tree(&self) -> bool {
        self.is_build && self.needs().any(|it| it.payload == Payload::Tree)
    }

    /// Whether the extensions reach an office only as `.oxt` files.
    pub(crate) fn bundles_nothing(&self) -> bool {
        self.formats.contains(&Format::Oxt)
            && (self.needs()).all(|it| matches!(it.payload, Payload::Zips | Payload::Absent))
    }

    /// Also true if the formats play no part.
    pub(crate) fn makes_only_linux_packages(&self) -> bool {
        let is_source = |format| {
            self.needs()
                .any(|it| it.implies == Some(format) && it.family.is_some())
        };
        self.formats.iter().all(|&format| {
            format.needs().family.is_some() || format == Format::Sbom || is_source(format)
        })
    }

    /// Of each format.
    pub(crate) fn needs(&self) -> impl Iterator<Item = Needs> {
        self.formats.iter().map(|format| format.needs())
    }

    pub(crate) fn wishes(&self) -> Result<Wishes> {
        Ok(Wishes {
            given: self.settings.layer.clone(),
            table: self.table(),
            time: match self.timestamp {
                Some(timestamp) => Some(seconds_since_1970(timestamp)?),
                None => source_date_epoch()?,
            },
        })
    }
}

/// With those that they imply.
fn formats_named(names: &[Written]) -> Result<BTreeSet<Format>> {
    let asked = names.iter().map(|name| name.read_with(Format::named));
    let asked: Vec<Format> = asked.collect::<Result<_>>()?;
    let implied = asked.iter().filter_map(|format| format.needs().implies);
    Ok(asked.iter().copied().chain(implied).collect())
}

fn seconds_since_1970(timestamp: SystemTime) -> Result<u32> {
    let age = timestamp.duration_since(UNIX_EPOCH).ok();
    age.and_then(|age| age.as_secs().try_into().ok())
        .ok_or_else(|| {
            Error::usage(
                "the timestamp is not between 1970 and 2106",
                "give a time that a package can hold",
            )
        })
}

fn source_date_epoch() -> Result<Option<u32>> {
    let Some(value) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|value| !value.is_empty())
    else {
        return Ok(None);
    };
    let text = value.to_string_lossy();
    text.trim().parse().map(Some).map_err(|_| {
        Error::usage(
            format!("SOURCE_DATE_EPOCH is `{text}`, which is not a time between 1970 and 2106"),
            "set it to whole seconds since 1970, as `date +%s` prints, or unset it",
        )
    })
}
