//! Python source: what a module imports, defines and registers, as far as reading it can tell.

mod binding;
mod chains;
mod class;
mod decode;
mod failure;
mod flaw;
mod nesting;
mod novelty;
mod outline;
mod survey;
mod trace;
mod value;

use std::collections::{HashMap, HashSet};

use ruff_python_ast::{PySourceType, PythonVersion};
use ruff_python_parser::ParseOptions;
use ruff_text_size::Ranged;

use super::Located;
use crate::base::xml::Location;
use crate::diagnostic::{Meter, Skipped};
pub(crate) use class::Class;
pub(crate) use decode::Role;
pub(crate) use failure::Failure;
pub(crate) use flaw::Flaw;
use flaw::{syntax_error, undecoded, version_error};
pub(crate) use outline::{HELPER, Registration};
pub(crate) use survey::{Import, Timing};
pub(crate) use trace::{Code, Reach, Search, Trace, Write};
pub(crate) use value::{Piece, Value};

/// The minor version of the newest Python 3 that is known.
pub(crate) const NEWEST: u8 = 14;
/// A file of macros gets this name only once it has loaded.
pub(crate) const FILE: &str = "__file__";
/// The memory of its place in the syntax tree, and the work of making and walking that.
pub(crate) const COST_OF_A_TOKEN: (usize, usize) = (128, 24);

/// Whether a list of names, parted by spaces, has this one.
pub(crate) fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|one| one == name)
}

pub(crate) struct Module {
    pub start: Location,
    /// Why Python would not compile it. The rest is then a guess.
    pub flaw: Option<Located<Flaw>>,
    pub imports: Vec<Import>,
    /// Its global names, once it has run.
    pub names: HashMap<String, Value>,
    /// It may have other names too, as after `import *`.
    pub is_open: bool,
    /// The attributes that it sets on other objects, which may be modules.
    pub planted: HashSet<String>,
    /// It may change where modules are found, other than through `sys.path`.
    pub alters_search: bool,
    pub uses_search_path: bool,
    /// It may ask where it lies.
    pub asks_own_path: bool,
    pub tokens: usize,
    package: String,
    /// The global names that its functions bind.
    rebound: HashSet<String>,
    pub novelty: Option<Located<novelty::Novelty>>,
    pub classes: Vec<Class>,
    pub registrations: Vec<Registration>,
    /// Nothing but those calls uses the `g_ImplementationHelper`.
    pub lists_all_registrations: bool,
    /// What ends it each time that it is loaded.
    pub failure: Option<Located<Failure>>,
}

/// A file, and how Python comes to read it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub path: &'a str,
    pub bytes: &'a [u8],
    pub role: Role,
    /// Where its relative imports start. Empty outside a package.
    pub package: &'a str,
}

impl Module {
    /// As Python 3 of that minor version reads it.
    pub(crate) fn read(source: Source, minor: u8, meter: Meter) -> Result<Self, Skipped> {
        // Decoding makes copies.
        meter.fits(4 * source.bytes.len())?;
        meter.work(2 * source.bytes.len())?;
        let decoded = decode::decode(source.bytes, source.role);
        let start = Location::start_of(source.path, decoded.text);
        let text = start.file_text();
        let tokens = nesting::count_tokens(text, meter)?;
        meter.fits(3 * text.len() + tokens * COST_OF_A_TOKEN.0)?;
        meter.work(tokens * COST_OF_A_TOKEN.1)?;
        let options = ParseOptions::from(PySourceType::Python)
            .with_target_version(PythonVersion::from((3, minor)));
        let parsed = ruff_python_parser::parse_unchecked(text, options)
            .try_into_module()
            .ok_or(Skipped)?;

        let in_bytes = match decoded.flaw {
            Some(value) => Some(Located {
                value,
                at: start.clone(),
            }),
            None if decoded.is_lossy => undecoded(&parsed, &start, source.role),
            None => None,
        };
        let unparsed = in_bytes.or_else(|| syntax_error(&parsed, &start));
        let too_new = version_error(&parsed, &start);
        let mut body = parsed.into_syntax().body;
        chains::flatten(&mut body);
        let mut survey = survey::of(&body, &start, source.package, meter);
        let flaw = unparsed.or(survey.misplaced.take()).or(too_new);
        let outline = outline::of(&body, &survey, source.role);
        Ok(Self {
            flaw,
            novelty: novelty::newest(&body, &outline, &survey),
            uses_search_path: survey.uses_search_path,
            asks_own_path: survey.asks_own_path,
            tokens,
            package: source.package.to_owned(),
            rebound: survey.globals.iter().map(|&name| name.to_owned()).collect(),
            names: outline.names,
            is_open: survey.is_open,
            alters_search: survey.alters_search,
            classes: outline.classes,
            registrations: outline.registrations,
            lists_all_registrations: outline.helper_calls == survey.helper_uses,
            failure: outline.failure,
            planted: survey.planted,
            imports: survey.imports,
            start,
        })
    }

    /// How many names and imports it holds, as a measure of its memory.
    pub(crate) fn items(&self) -> usize {
        let imported: usize = self
            .imports
            .iter()
            .map(|import| 1 + import.names.len())
            .sum();
        let in_classes: usize = self
            .classes
            .iter()
            .map(|class| 1 + class.bases.len() + class.attributes.len())
            .sum();
        imported + in_classes + self.names.len() + self.planted.len() + self.registrations.len()
    }

    pub(crate) fn may_define(&self, name: &str) -> bool {
        self.is_open || self.names.contains_key(name)
    }
}

fn locate(start: &Location, code: impl Ranged) -> Location {
    start.moved_to(code.range().into())
}

fn located<T>(value: T, start: &Location, code: impl Ranged) -> Located<T> {
    let at = locate(start, code);
    Located { value, at }
}

/// `a`, `a.b` and `a.b.c`.
pub(crate) fn lineage(dotted: &str) -> impl Iterator<Item = &str> {
    dotted
        .match_indices('.')
        .map(|(end, _)| &dotted[..end])
        .chain([dotted])
}
