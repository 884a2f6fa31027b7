//! What the tracer knows of a value. A path is a text, in which marks stand for what is not known.

use std::rc::Rc;

use crate::base::limits;
use crate::source::Tree;

/// The extension's folder.
pub(super) const HOME: char = '\u{f0000}';
/// That folder, or another.
const PERHAPS_HOME: char = '\u{f0001}';
/// Some part of the path to that folder.
pub(super) const PIECE: char = '\u{f0002}';
/// Any text.
pub(super) const GAP: char = '\u{f0003}';
const OWN: [char; 3] = [HOME, PERHAPS_HOME, PIECE];

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Text(Rc<str>),
    Flag(bool),
    /// It holds no list.
    List(Rc<[Term]>),
    /// A module, something in one that is not traced, or a builtin.
    Named(Rc<str>),
    /// With the class of the object that it is bound to.
    Function(usize, Option<usize>),
    Class(usize),
    /// All objects of a class count as one.
    Object(usize),
    /// `None`, which mostly keeps a place for a later value.
    Nothing,
    #[default]
    Unknown,
}

/// A path in the extension.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    /// With `*` for what is computed.
    pub path: String,
    /// The code may choose a folder elsewhere instead.
    pub is_in_doubt: bool,
}

impl Term {
    pub(super) fn text(text: &str) -> Self {
        match text.len() {
            ..=limits::PATH_BYTES => Self::Text(text.into()),
            _ => Self::Unknown,
        }
    }

    pub(super) fn named(dotted: &str) -> Self {
        match dotted.len() {
            ..=limits::PYTHON_NAME_BYTES => Self::Named(dotted.into()),
            _ => Self::Unknown,
        }
    }

    pub(super) fn list(items: Vec<Self>) -> Self {
        let flat = |item| match item {
            Self::List(_) => Self::Unknown,
            other => other,
        };
        match items.len() {
            ..=limits::PYTHON_ITEMS => Self::List(items.into_iter().map(flat).collect()),
            _ => Self::Unknown,
        }
    }

    pub(super) fn path(parts: &[Self]) -> Self {
        parts
            .iter()
            .cloned()
            .reduce(|path, part| path.joined(&part))
            .unwrap_or_default()
    }

    pub(super) fn spelled(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => "\u{f0003}",
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::List(items) => items.iter().map(Self::bytes).sum(),
            other => other.spelled().len(),
        }
    }

    pub(super) fn literal(&self) -> Option<&str> {
        Some(self.spelled()).filter(|text| !text.contains(OWN) && !text.contains(GAP))
    }

    pub(super) fn is(&self, dotted: &str) -> bool {
        matches!(self, Self::Named(name) if **name == *dotted)
    }

    /// Whether it comes from the path of the extension.
    pub(super) fn is_own(&self) -> bool {
        match self {
            Self::List(items) => items.iter().any(Self::is_own),
            other => other.spelled().contains(OWN),
        }
    }

    pub(super) fn piece(&self) -> Self {
        match self.is_own() {
            true => Self::text(&PIECE.to_string()),
            false => Self::Unknown,
        }
    }

    pub(super) fn place(&self) -> Option<Place> {
        let (scheme, rest) = self.spelled().split_once([HOME, PERHAPS_HOME])?;
        let is_inside = matches!(scheme.trim_end_matches('/'), "" | "file:");
        let path = Tree::join("", &rest.replace('\\', "/")).filter(|_| is_inside)?;
        Some(Place {
            path: path.replace(OWN, "*").replace(GAP, "*"),
            is_in_doubt: self.spelled().contains(PERHAPS_HOME),
        })
    }

    pub(super) fn joined(&self, name: &Self) -> Self {
        let is_absolute = name.spelled().starts_with(['/', HOME, PERHAPS_HOME]);
        match is_absolute {
            true => name.clone(),
            false => Self::text(&format!("{}/{}", self.spelled(), name.spelled())),
        }
    }

    pub(super) fn parent(&self) -> Self {
        match self.spelled().rsplit_once(['/', '\\']) {
            Some((folder, name)) if name != ".." => Self::text(folder),
            _ if self.is_own() => self.joined(&Self::text("..")),
            _ => Self::Unknown,
        }
    }

    pub(super) fn last_part(&self) -> Self {
        match self.spelled().rsplit_once(['/', '\\']) {
            Some((_, name)) if name != ".." => Self::text(name),
            _ => self.piece(),
        }
    }

    /// Before and from the last dot of its last part.
    pub(super) fn stem_and_ending(&self) -> [Self; 2] {
        let text = self.spelled();
        let dot = text.rfind('.').filter(|&dot| !text[dot..].contains('/'));
        let (stem, ending) = text.split_at(dot.unwrap_or(text.len()));
        [stem, ending].map(Self::text)
    }

    /// What a loop over it gives.
    pub(super) fn item(&self) -> Self {
        match self {
            Self::List(items) => items.iter().cloned().reduce(Self::or).unwrap_or_default(),
            other => other.piece(),
        }
    }

    /// One of the two.
    pub(super) fn or(self, other: Self) -> Self {
        let doubted = |own: &Self| Self::text(&own.spelled().replace(HOME, "\u{f0001}"));
        match (self, other) {
            (one, other) if one == other => one,
            (Self::Flag(_), _) | (_, Self::Flag(_)) => Self::Unknown,
            (Self::Nothing, one) | (one, Self::Nothing) => one,
            (one, other) if one.place().is_some() && other.place().is_some() => {
                let pairs = one.spelled().chars().zip(other.spelled().chars());
                let shared = String::from_iter(pairs.map_while(|(a, b)| (a == b).then_some(a)));
                match shared.contains(OWN) {
                    true => Self::text(&format!("{shared}{GAP}")),
                    false => Self::text(&format!("{PERHAPS_HOME}/{GAP}")),
                }
            }
            (own, rest) | (rest, own) if own.is_own() => match rest.literal() {
                Some("") => own,
                _ => doubted(&own),
            },
            _ => Self::Unknown,
        }
    }

    /// For `%` and `format`: each field runs from `opener` to what `is_closer` takes.
    pub(super) fn filled(&self, opener: char, is_closer: fn(char) -> bool, with: &[Self]) -> Self {
        let mut parts = self.spelled().split(opener);
        let mut text = parts.next().unwrap_or_default().to_owned();
        for (place, part) in parts.enumerate() {
            let (field, rest) = part.split_once(is_closer).unwrap_or_default();
            let place = if field.is_empty() {
                Some(place)
            } else {
                field.parse().ok()
            };
            text += place
                .and_then(|it| with.get(it))
                .unwrap_or(&Self::Unknown)
                .spelled();
            text += rest;
            if text.len() > limits::PATH_BYTES {
                break;
            }
        }
        Self::text(&text)
    }
}
