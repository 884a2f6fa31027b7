//! The built-in table, which `scripts/registry_table.py` writes from real offices.
//!
//! Its first line lists the versions, and a blank line comes before each component. A line is
//! indented by its depth, and has up to three fields with tabs between them: a name; a kind; and
//! the numbers of the versions that have it, unless all that have its parent do.
//!
//! Under `schema` and `templates`, a kind is `group`, `extensible`, `set` with a template, or a
//! type with `localized` and `required`. Under `data`, it is `a`, `f` and `m` for added, finalized
//! and mandatory, and then the number of values.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::sync::{Arc, LazyLock};

use super::{Component, Read, Registry, Stock};
use crate::extension::configuration::Type;
use crate::extension::configuration::schema::{Members, Property, Shape};

const TABLE: &str = include_str!("table.txt");

pub(crate) fn of(series: &str) -> Option<&'static Registry> {
    static EACH: LazyLock<Vec<(&str, Registry)>> = LazyLock::new(|| {
        let versions = TABLE.lines().take(1).flat_map(str::split_whitespace);
        let read = |(version, number)| (version, registry(Some(number)));
        versions.zip('0'..='9').map(read).collect()
    });
    let found = EACH.iter().find(|(version, _)| *version == series);
    found.map(|(_, registry)| registry)
}

pub(crate) fn of_all_versions() -> &'static Registry {
    static ALL: LazyLock<Registry> = LazyLock::new(|| registry(None));
    &ALL
}

fn registry(version: Option<char>) -> Registry {
    static SECTIONS: LazyLock<Vec<&str>> = LazyLock::new(|| TABLE.split("\n\n").skip(1).collect());
    let deferred = |&section: &&'static str| {
        let head = Line::parse(section.lines().next()?);
        let read: Read = Box::new(move || component(section, version));
        (head.is_for(version)).then(|| (head.name.to_owned(), LazyLock::new(read)))
    };
    Registry(SECTIONS.iter().filter_map(deferred).collect())
}

struct Line {
    depth: usize,
    name: &'static str,
    kind: &'static str,
    versions: &'static str,
    below: Vec<Line>,
}

impl Line {
    fn parse(text: &'static str) -> Self {
        let content = text.trim_start_matches(' ');
        let mut fields = content.split('\t');
        Self {
            depth: text.len() - content.len(),
            name: fields.next().unwrap_or_default(),
            kind: fields.next().unwrap_or_default(),
            versions: fields.next().unwrap_or_default(),
            below: Vec::new(),
        }
    }

    fn is_for(&self, version: Option<char>) -> bool {
        self.versions.is_empty() || version.is_none_or(|number| self.versions.contains(number))
    }
}

fn nest(
    lines: &mut Peekable<impl Iterator<Item = Line>>,
    depth: usize,
    version: Option<char>,
) -> Vec<Line> {
    let mut nested = Vec::new();
    while let Some(mut line) = lines.next_if(|line| line.depth == depth) {
        line.below = nest(lines, depth + 1, version);
        nested.extend(line.is_for(version).then_some(line));
    }
    nested
}

fn component(section: &'static str, version: Option<char>) -> Component {
    let mut lines = section.lines().skip(1).map(Line::parse).peekable();
    let parts = nest(&mut lines, 1, version);
    let mut component = Component::default();
    for same in parts.chunk_by(|a, b| a.name == b.name) {
        match same[0].name {
            "schema" => component.schema.root = Some(Arc::new(shape(&same[0]))),
            "templates" => component.schema.templates = members(&same[0]),
            _ => component.stock = stock(&Vec::from_iter(same)),
        }
    }
    component
}

fn members(group: &Line) -> Members {
    let member = |same: &[Line]| {
        let common = same.iter().map(shape).reduce(lenient)?;
        Some((same[0].name.to_owned(), Arc::new(common)))
    };
    let by_name = group.below.chunk_by(|a, b| a.name == b.name);
    by_name.filter_map(member).collect()
}

fn shape(line: &Line) -> Shape {
    let (word, rest) = line.kind.split_once(' ').unwrap_or((line.kind, ""));
    match Type::named(word) {
        Some(kind) => Shape::Property(Property {
            kind,
            is_localized: rest.contains("localized"),
            is_nillable: !rest.contains("required"),
        }),
        None if word == "set" => Shape::Set {
            template: rest.to_owned(),
            others: BTreeSet::new(),
        },
        None => Shape::Group {
            members: members(line),
            is_extensible: word == "extensible",
        },
    }
}

/// What takes all that either of two versions takes.
fn lenient(one: Shape, other: Shape) -> Shape {
    match (one, other) {
        (Shape::Property(a), Shape::Property(b)) if a.kind == b.kind => Shape::Property(Property {
            kind: a.kind,
            is_localized: a.is_localized || b.is_localized,
            is_nillable: a.is_nillable || b.is_nillable,
        }),
        _ => Shape::Unknown,
    }
}

/// From the lines that the versions have for one node.
fn stock(same: &[&Line]) -> Stock {
    let all_have = |mark| same.iter().all(|line| line.kind.contains(mark));
    let values = |line: &&Line| line.kind.trim_start_matches(['a', 'f', 'm']).parse();
    let mut below = Vec::from_iter(same.iter().flat_map(|line| &line.below));
    below.sort_by_key(|line| line.name);
    let by_name = below.chunk_by(|a, b| a.name == b.name);
    Stock {
        is_added: same.iter().any(|line| line.kind.contains('a')),
        is_finalized: all_have('f'),
        is_mandatory: all_have('m'),
        values: (same.iter().map(|line| values(line).unwrap_or(0)).min()).unwrap_or(0),
        members: (by_name.map(|lines| (lines[0].name.to_owned(), stock(lines)))).collect(),
    }
}
