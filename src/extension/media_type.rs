//! The media type of a manifest entry.

use super::{adapter, has_suffix};
use crate::base::suggest;

pub(crate) const PREFIX: &str = "application/vnd.sun.star.";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    ConfigurationData,
    ConfigurationSchema,
    Components,
    NativeComponent,
    JavaComponent,
    PythonComponent,
    RdbTypes,
    JavaTypes,
    BasicLibrary,
    DialogLibrary,
    Scripts,
    Help,
    Executable,
    BundleDescription,
}

/// Each kind's subtype, its `type=` parameter, and the suffixes that stand in for that parameter.
#[rustfmt::skip]
const KINDS: [(Kind, &str, &str, &[&str]); 14] = [
    (Kind::ConfigurationData, "configuration-data", "", &[".xcu"]),
    (Kind::ConfigurationSchema, "configuration-schema", "", &[".xcs"]),
    (Kind::Components, "uno-components", "", &[".components"]),
    (Kind::NativeComponent, "uno-component", "native", &[".so", ".dll", ".dylib"]),
    (Kind::JavaComponent, "uno-component", "Java", &[".jar"]),
    (Kind::PythonComponent, "uno-component", "Python", &[".py"]),
    (Kind::RdbTypes, "uno-typelibrary", "RDB", &[".rdb"]),
    (Kind::JavaTypes, "uno-typelibrary", "Java", &[".jar"]),
    (Kind::BasicLibrary, "basic-library", "", &[]),
    (Kind::DialogLibrary, "dialog-library", "", &[]),
    (Kind::Scripts, "framework-script", "", &[]),
    (Kind::Help, "help", "", &[]),
    (Kind::Executable, "executable", "", &[]),
    (Kind::BundleDescription, "package-bundle-description", "", &[]),
];

impl Kind {
    /// The media type without its common prefix.
    pub(crate) fn name(self) -> String {
        match KINDS.iter().find(|row| row.0 == self) {
            Some((_, subtype, "", _)) => (*subtype).to_owned(),
            Some((_, subtype, parameter, _)) => format!("{subtype};type={parameter}"),
            None => unreachable!("every kind has a row"),
        }
    }

    pub(crate) fn media_type(self) -> String {
        PREFIX.to_owned() + &self.name()
    }

    pub(crate) fn by_suffix(path: &str) -> Option<Self> {
        let row = KINDS.iter().find(|row| ends_in_any(path, row.3))?;
        Some(row.0)
    }

    pub(crate) fn is_folder(self) -> bool {
        use Kind::*;
        matches!(self, BasicLibrary | DialogLibrary | Scripts | Help)
    }
}

fn ends_in_any(path: &str, suffixes: &[&str]) -> bool {
    suffixes.iter().any(|suffix| has_suffix(path, suffix))
}

/// Why the office skips an entry.
pub(crate) enum Skip {
    /// It is not meant for the office, as `text/xml` is not.
    Foreign,
    /// The cause, and the media type that was probably meant.
    Mistaken(String, Option<String>),
}

pub(crate) struct MediaType {
    pub kind: Kind,
    /// The tokens of `platform=`.
    pub platforms: Option<Vec<String>>,
    pub is_adapted: bool,
}

impl MediaType {
    pub(crate) fn parse(text: &str, path: &str) -> Result<Self, Skip> {
        let mut parts = text.split(';').map(str::trim);
        let full_type = parts.next().unwrap_or_default().to_ascii_lowercase();
        let is_adapted = full_type == adapter::MEDIA_TYPE;
        let Some(subtype) = full_type
            .strip_prefix(PREFIX)
            .or(is_adapted.then_some("framework-script"))
        else {
            return Err(Skip::Foreign);
        };
        let parameters: Vec<_> = parts.map(parameter).collect::<Result<_, _>>()?;
        let value_of = |name| {
            parameters
                .iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
                .map(|(_, value)| *value)
        };
        let mut rows = KINDS.iter().filter(|row| row.1 == subtype).peekable();
        if rows.peek().is_none() {
            return Err(unknown_subtype(subtype, &full_type));
        }
        let row = rows.find(|(_, _, wanted, suffixes)| match value_of("type") {
            _ if wanted.is_empty() => true,
            Some(given) => given.eq_ignore_ascii_case(wanted),
            None => parameters.is_empty() && ends_in_any(path, suffixes),
        });
        let Some((kind, ..)) = row else {
            let meant = Kind::by_suffix(path).map(Kind::media_type);
            let cause = format!("`{text}` has no `type=` that the office knows");
            return Err(Skip::Mistaken(
                cause,
                meant.filter(|_| value_of("type").is_none()),
            ));
        };
        let tokens = |list: &str| {
            list.split(',')
                .map(|token| token.trim().to_owned())
                .collect()
        };
        Ok(Self {
            kind: *kind,
            is_adapted,
            platforms: value_of("platform").map(tokens),
        })
    }
}

fn parameter(text: &str) -> Result<(&str, &str), Skip> {
    let mistaken = |cause| Err(Skip::Mistaken(cause, None));
    let Some((name, value)) = text.split_once('=') else {
        return mistaken("the media type has a stray `;`".into());
    };
    let (name, value) = (name.trim(), value.trim());
    match value
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(quoted) => Ok((name, quoted)),
        None if value.is_empty() || value.contains(|c| "()<>@,:\\\"/[]?= ".contains(c)) => {
            mistaken(format!("the value in `{text}` must be in double quotes"))
        }
        None => Ok((name, value)),
    }
}

fn unknown_subtype(subtype: &str, full_type: &str) -> Skip {
    if subtype == "package-bundle" || subtype == "legacy-package-bundle" {
        return Skip::Mistaken("an extension cannot hold another extension".into(), None);
    }
    let meant = suggest::nearest(subtype, KINDS.map(|row| row.1));
    Skip::Mistaken(
        format!("the office does not know the media type `{full_type}`"),
        meant.map(|subtype| format!("{PREFIX}{subtype}")),
    )
}
