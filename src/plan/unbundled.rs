//! An extension as an `.oxt` file: its name, and how its content differs from the bundled copy.

use std::collections::HashSet;
use std::path::Path;

use indexmap::IndexSet;

use super::{Checked, Node, Plan, Planned, Remark};
use crate::base::names::MANIFEST;
use crate::check::references::commands::DEAD_COMMAND;
use crate::diagnostic::Findings;
use crate::extension::media_type::Kind;
use crate::extension::{adapter, binary, has_suffix};
use crate::prepare::{adapt, manifest};

pub(crate) struct Unbundled {
    pub file_name: String,
    /// Those that its URLs or its code need too, and that it cannot have as well.
    other_names: Vec<String>,
    /// In place of the bundled copy's.
    manifest: Option<Node>,
    has_adapter: bool,
    /// What was done unasked, in words.
    precautions: Vec<String>,
}

impl Plan {
    /// Each extension that is written as an `.oxt` file.
    pub(crate) fn unbundled(&self) -> impl Iterator<Item = (&Planned, &Unbundled)> {
        (self.extensions.iter()).filter_map(|it| Some((it, it.unbundled.as_deref()?)))
    }

    pub(crate) fn unbundled_to_tell(&self) -> impl Iterator<Item = Remark> {
        self.unbundled().flat_map(|(planned, unbundled)| {
            (unbundled.precautions.iter()).map(|text| Remark::new(&planned.source, text.clone()))
        })
    }
}

impl Unbundled {
    pub(super) fn of(checked: &Checked, directory: &str, nodes: &[Node]) -> Self {
        let (mut other_names, mut precautions) = (names_in_use(checked), Vec::new());
        let own = Some(&checked.input.file_name).filter(|name| has_suffix(name, ".oxt"));
        let kept = own.filter(|&name| other_names.is_empty() || other_names.contains(name));
        let file_name = match why_name_matters(checked) {
            None => with_version(checked, directory),
            Some(cause) => {
                let name = kept.or(other_names.first()).cloned();
                let name = name.unwrap_or_else(|| format!("{}.oxt", stem(directory)));
                precautions.push(format!(
                    "its file is `{name}`, and must keep that name: {cause}"
                ));
                name
            }
        };
        other_names.retain(|name| *name != file_name);
        let mut text = checked.unadapted_manifest.clone();
        let programs = undeclared_programs(checked, nodes);
        if let [first, more @ ..] = &programs[..] {
            let before = (text.clone()).or_else(|| checked.extension.tree.read(MANIFEST));
            let after = before.and_then(|it| manifest::with_executables(it, &programs));
            let which = match more.len() {
                0 => format!("`{first}`"),
                count => format!("`{first}` and {count} more"),
            };
            precautions.push(match after {
                Some(_) => format!("the manifest of its `.oxt` file declares {which} as executable, since the office ignores a zip's modes"),
                None => format!("the office will not make {which} executable, since the manifest has no entry"),
            });
            text = after.or(text);
        }
        if checked.input.companion.is_some() {
            precautions.push("`supersede` plays no part in its `.oxt` file".to_owned());
        }
        Self {
            file_name,
            other_names: other_names.into_iter().collect(),
            manifest: text.map(|text| Node::generated(format!("{directory}/{MANIFEST}"), text)),
            has_adapter: checked.unadapted_manifest.is_some(),
            precautions,
        }
    }

    /// What the zip holds, each folder directly before its content.
    pub(crate) fn nodes<'a>(&'a self, planned: &'a Planned) -> Vec<&'a Node> {
        let own = |node: &'a Node| match node.inner_path() {
            "" => None,
            MANIFEST => self.manifest.as_ref().or(Some(node)),
            path if self.has_adapter && path.split('/').next() == Some(adapter::FOLDER) => None,
            _ => Some(node),
        };
        planned.nodes.iter().filter_map(own).collect()
    }

    pub(crate) fn check(&self, source: &Path, findings: &mut Findings) {
        for other in &self.other_names {
            let name = &self.file_name;
            let message =
                format!("its file is `{name}`, and a part of it needs the name `{other}`");
            let finding = findings.add(DEAD_COMMAND, source, message);
            finding.help("give the file one name throughout the extension");
        }
    }
}

fn has_macros(checked: &Checked) -> bool {
    (checked.extension.items().iter()).any(|item| item.kind == Kind::Scripts)
}

/// Any `.oxt` file serves code that looks only for that ending.
fn sought_name<'a>(checked: &'a Checked) -> Option<&'a String> {
    let sought = checked.verdict.sought_name.as_ref();
    sought.map(|it| &it.ending).filter(|it| *it != ".oxt")
}

/// Macros count even if the extension has no URL of them: documents and toolbars keep theirs.
fn why_name_matters(checked: &Checked) -> Option<&'static str> {
    if has_macros(checked) {
        Some("the URLs of its macros hold it")
    } else if sought_name(checked).is_some() {
        Some("its code looks for it in its own path")
    } else {
        let has_none = checked.extension.identifier().is_none();
        has_none.then_some("it has no identifier, so the office knows it by that")
    }
}

/// By which the extension itself knows its file.
fn names_in_use(checked: &Checked) -> IndexSet<String> {
    let mut names = IndexSet::new();
    if has_macros(checked) {
        names.extend(adapt::file_names_in_urls(&checked.extension));
    }
    if let Some(ending) = sought_name(checked)
        && !names.iter().any(|name: &String| name.ends_with(ending))
    {
        names.insert(ending.clone());
    }
    names
}

fn stem(directory: &str) -> &str {
    directory.strip_suffix(".oxt").unwrap_or(directory)
}

fn with_version(checked: &Checked, directory: &str) -> String {
    const LONGEST: usize = 64;
    let version = checked
        .extension
        .version()
        .map_or("", |it| it.as_str().trim());
    let safe = |c: char| match c.is_ascii_alphanumeric() || ".+-".contains(c) {
        true => c,
        false => '_',
    };
    match String::from_iter(version.chars().take(LONGEST).map(safe)) {
        none if none.is_empty() => format!("{}.oxt", stem(directory)),
        version => format!("{}-{version}.oxt", stem(directory)),
    }
}

/// The office sets an x bit only where the manifest asks. Many files that nothing starts have a
/// `#!` or an x bit, so one of those two is not enough to change the manifest for.
fn undeclared_programs<'a>(checked: &Checked, nodes: &'a [Node]) -> Vec<&'a str> {
    let items = checked.extension.items().iter();
    let listed = HashSet::<&str>::from_iter(items.filter_map(|item| item.path.as_deref()));
    let patterns = &checked.input.settings.executables;
    let files = checked.extension.tree.files().map(|(path, _)| path);
    let named = files.filter(|path| patterns.iter().any(|pattern| pattern.matches(path)));
    let named = HashSet::<&str>::from_iter(named.map(|path| &**path));
    let program = |node: &'a Node| {
        let (path, content) = (node.inner_path(), node.content.as_ref()?);
        let is_script = content.file.x_bit == Some(true) && content.magic.starts_with(b"#!");
        let is_program = is_script || named.contains(path) || binary::is_program(content);
        (is_program && !listed.contains(path)).then_some(path)
    };
    nodes.iter().filter_map(program).collect()
}
