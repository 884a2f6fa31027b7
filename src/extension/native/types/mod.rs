//! Type libraries, in both formats.

mod cursor;
mod legacy;
mod store;
mod unoidl;

use std::collections::BTreeMap;

use crate::base::limits;
use crate::diagnostic::{Meter, Skipped};
use crate::source::Tree;

#[rustfmt::skip]
const SIMPLE: [&str; 15] = [
    "void", "boolean", "byte", "short", "unsigned short", "long", "unsigned long", "hyper",
    "unsigned hyper", "float", "double", "char", "string", "type", "any",
];

/// Equal for one definition in either format.
#[derive(Default, Hash)]
pub(crate) struct Type {
    pub name: String,
    /// What it inherits from, or is another name for.
    pub bases: Vec<String>,
    /// Members or attributes, each with its type. That of a template's parameter is `any`.
    pub fields: Vec<(String, String)>,
    /// Of an enum or a group of constants. A `double` counts as 0, since the `unoidl-write` of 7.4
    /// fills half of one with stray bytes.
    pub values: BTreeMap<String, u64>,
    pub methods: Vec<Method>,
}

#[derive(Hash)]
pub(crate) struct Method {
    pub name: String,
    pub returns: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Hash)]
pub(crate) struct Parameter {
    pub of_type: String,
    pub is_written: bool,
}

#[derive(PartialEq, Eq)]
pub(crate) enum Damage {
    /// It has the signature of neither format.
    Foreign,
    /// In the header, or on the way to the types.
    Index(Cause),
    /// In the definition of this type.
    Definition(String, Cause),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    PastTheEnd,
    BadName,
    BadValue,
    Checksum,
    Unsorted,
    /// The file may well be sound.
    PastLimit,
}

impl From<Skipped> for Cause {
    fn from(_: Skipped) -> Self {
        Self::PastLimit
    }
}

impl From<Cause> for Damage {
    fn from(cause: Cause) -> Self {
        Self::Index(cause)
    }
}

pub(crate) fn read(tree: &Tree, path: &str) -> Result<Vec<Type>, Damage> {
    parse(
        &tree.read(path).ok_or(Cause::PastLimit)?,
        tree.budget.on(path),
    )
}

/// All but the modules. Of services and singletons, only the names are kept.
pub(crate) fn parse(bytes: &[u8], meter: Meter) -> Result<Vec<Type>, Damage> {
    if bytes.starts_with(b"UNOIDL") {
        unoidl::parse(bytes, meter)
    } else if bytes.starts_with(b"CSMH") {
        legacy::parse(bytes, meter)
    } else {
        Err(Damage::Foreign)
    }
}

impl Type {
    /// The other types that its definition names.
    pub(crate) fn uses(&self) -> impl Iterator<Item = &str> {
        let fields = self.fields.iter().map(|(_, of_type)| of_type);
        let signatures = self.methods.iter().flat_map(|method| {
            let parameters = method.parameters.iter();
            parameters
                .map(|parameter| &parameter.of_type)
                .chain([&method.returns])
        });
        let all = self.bases.iter().chain(fields).chain(signatures);
        all.flat_map(|written| parts(written))
            .filter(|name| !is_simple(name))
    }
}

pub(crate) fn is_simple(name: &str) -> bool {
    SIMPLE.contains(&name)
}

/// The names in a type such as `[]a.Pair<long,[]b.C>`.
fn parts(written: &str) -> impl Iterator<Item = &str> {
    let parts = written.split(['<', ',', '>']);
    parts
        .filter(|part| !part.is_empty())
        .map(|part| part.trim_start_matches("[]"))
}

fn is_identifier(name: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    !name.is_empty() && name.bytes().all(is_allowed)
}

fn qualified(module: &str, name: &str) -> String {
    match module {
        "" => name.to_owned(),
        _ => format!("{module}.{name}"),
    }
}

fn check_depth(modules: usize, meter: Meter) -> Result<(), Cause> {
    Ok(meter.at_most(modules, limits::CODE_DEPTH, "levels of modules")?)
}
