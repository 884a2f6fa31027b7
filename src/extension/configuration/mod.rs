//! `.xcu` and `.xcs` files.

pub(crate) mod document;
mod kind;
pub(crate) mod path;
pub(crate) mod schema;
pub(crate) mod value;

use crate::base::xml::{Element, Location};
use crate::diagnostic::Skipped;
pub(crate) use kind::Type;

pub(crate) const NAMESPACE: &str = "http://openoffice.org/2001/registry";
/// How the names of the office's own components begin.
pub(crate) const PACKAGE: &str = "org.openoffice.";
/// What `ActiveDictionaries` names until it is changed. "Add to Dictionary" writes to the first.
#[rustfmt::skip]
pub(crate) const ACTIVE_WORD_LISTS: [&str; 6] = ["standard.dic", "en-US.dic", "en-GB.dic", "sl.dic", "technical.dic", "hu_AkH11.dic"];
/// The component under which dictionaries register.
pub(crate) const LINGUISTIC: &str = "org.openoffice.Office.Linguistic";

/// A component's name or a setting's path, as it is shown.
pub(crate) fn without_package(name: &str) -> &str {
    name.strip_prefix(PACKAGE).unwrap_or(name)
}

pub(crate) struct Mistake {
    pub message: String,
    pub help: String,
    pub at: Location,
}

impl Mistake {
    pub(crate) fn new(
        element: &Element,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self {
            message: message.into(),
            help: help.into(),
            at: element.at.clone(),
        }
    }
}

/// Why a file is not read to its end.
pub(crate) enum Stop {
    /// The office gives up here, and keeps what it has applied.
    Refused(Mistake),
    /// The XML is malformed from here on.
    CutShort,
    /// It is past one of our limits, which the budget reports.
    Skipped,
}

impl From<Skipped> for Stop {
    fn from(_: Skipped) -> Self {
        Self::Skipped
    }
}

pub(crate) fn refuse<T>(
    element: &Element,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Result<T, Stop> {
    Err(Stop::Refused(Mistake::new(element, message, help)))
}

/// Refuses an element that cannot stand in its parent.
pub(crate) fn misplaced<T>(element: &Element, parent: &str, allowed: &str) -> Result<T, Stop> {
    let written = &element.name.written;
    match &element.name.namespace {
        Some(namespace) => refuse(
            element,
            format!("`<{written}>` is in the namespace `{namespace}`"),
            "give no prefix and no `xmlns` to the elements below the root",
        ),
        None => refuse(
            element,
            format!("`<{written}>` cannot stand in {parent}"),
            format!("only {allowed} can stand there"),
        ),
    }
}

pub(crate) fn closed(element: &Element) -> Result<(), Stop> {
    element.is_closed.then_some(()).ok_or(Stop::CutShort)
}

/// The name of an element below the root. Those are in no namespace.
pub(crate) fn tag(element: &Element) -> &str {
    match element.name.namespace {
        None => &element.name.written,
        Some(_) => "",
    }
}

pub(crate) fn name(element: &Element) -> Option<&str> {
    element.attribute_in(NAMESPACE, "name")
}

/// The full name of the component that a root element defines or changes.
pub(crate) fn component(root: &Element) -> Option<String> {
    let package = root.attribute_in(NAMESPACE, "package")?;
    Some(format!("{package}.{}", name(root)?))
}

/// An attribute that is `true` or `false`.
pub(crate) fn flag(element: &Element, attribute: &str) -> Result<Option<bool>, Stop> {
    let written = element.attribute_in(NAMESPACE, attribute);
    let read = |text| truth(element, &format!("oor:{attribute}"), text);
    written.map(read).transpose()
}

fn truth(element: &Element, attribute: &str, text: &str) -> Result<bool, Stop> {
    text.trim_ascii().parse().or_else(|_| {
        let message = format!("`{attribute}` cannot be `{text}`");
        refuse(element, message, "write `true` or `false`")
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Modify,
    Replace,
    Fuse,
    Remove,
}

impl Operation {
    pub(crate) fn of(element: &Element) -> Result<Self, Stop> {
        match element.attribute_in(NAMESPACE, "op").map(str::trim_ascii) {
            None | Some("modify") => Ok(Self::Modify),
            Some("replace") => Ok(Self::Replace),
            Some("fuse") => Ok(Self::Fuse),
            Some("remove") => Ok(Self::Remove),
            Some(other) => refuse(
                element,
                format!("there is no operation `{other}`"),
                "write `fuse` to add or change, or else `modify`, `replace` or `remove`",
            ),
        }
    }

    /// Whether it makes what is not there.
    pub(crate) fn adds(self) -> bool {
        matches!(self, Self::Replace | Self::Fuse)
    }
}
