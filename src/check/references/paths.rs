//! Folders that an extension adds to the office's paths: templates, AutoText, the gallery and others.

use std::collections::HashSet;

use super::origin::{MISSING_ORIGIN_FILE, before_variable, without_origin};
use super::resolver::Resolver;
use crate::base::suggest::within_edits;
use crate::diagnostic::Rule;
use crate::extension::declared::{ORIGIN, Path};
use crate::extension::settings::Node;
use crate::extension::{has_suffix, url};
use crate::source::parent;
use crate::target::inventory::Supplied;

/// For these the office looks into no folder below the one that is named.
const FLAT: [(&str, &str); 2] = [("AutoText", ".bau"), ("Gallery", ".thm")];

pub(crate) const UNREAD_PATH: &Rule = &Rule {
    name: "unread-path",
    summary: "A folder is added to a path that the office does not have, or holds its files one level too deep.",
    effect: "the templates, AutoText or gallery theme do not appear",
    fix: "add the folder to a path of the office, such as `Template`, `AutoText`, `Gallery` or `Palette`",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver) {
    for Path {
        node: path,
        folders,
    } in &resolver.declared.paths
    {
        if !folders.is_empty() {
            resolver.applications.insert(None);
            name(resolver, path);
        }
        let mut seen = HashSet::new();
        for node in folders {
            if let Some(folder) = find(resolver, node)
                && seen.insert(folder.clone())
            {
                depth(resolver, &path.name, &folder, node);
            }
        }
    }
}

fn name(resolver: &mut Resolver, path: &Node) {
    let (name, stock) = (path.name.as_str(), resolver.stock);
    if stock.has(Supplied::Path, name) {
        return;
    }
    let meant = within_edits(name, stock.names(Supplied::Path), 2);
    if meant.is_some() || !resolver.code_may_name(name) {
        let finding = resolver.report(
            UNREAD_PATH,
            &path.at,
            format!("the office has no path `{name}`"),
        );
        if let Some(meant) = meant {
            finding.help(format!("did you mean `{meant}`?"));
        }
    }
}

/// The extension's folder that a node names, if it is there and the same in every office.
fn find(resolver: &mut Resolver, node: &Node) -> Option<String> {
    let checker = &mut *resolver.checker;

    without_origin(checker, &node.name, &node.at);
    let written = node.name.strip_prefix(ORIGIN)?;
    let (fixed, base) = (before_variable(written), parent(node.at.path()));
    let folder =
        url::resolve(base, fixed).filter(|path| path.is_empty() || checker.tree.contains(path));
    if folder.is_none() {
        checker
            .report_missing(MISSING_ORIGIN_FILE, base, fixed)
            .at(&node.at);
    }
    folder.filter(|_| fixed == written)
}

fn depth(resolver: &mut Resolver, path: &str, folder: &str, node: &Node) {
    let Some((_, ending)) = FLAT.iter().find(|(name, _)| *name == path) else {
        return;
    };
    let files = resolver
        .checker
        .tree
        .files_in(folder)
        .map(|(file, _)| &**file);
    let wanted = Vec::from_iter(files.filter(|file| has_suffix(file, ending)));
    if let Some(deeper) = wanted.first()
        && wanted.iter().all(|file| parent(file) != folder)
    {
        let message =
            format!("the office looks only into the folder itself, and does not find `{deeper}`");
        let finding = resolver.report(UNREAD_PATH, &node.at, message);
        finding.help("name the folder that holds it; `$(vlang)` stands for the office's language");
    }
}
