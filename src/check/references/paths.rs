//! Folders that an extension adds to the office's paths: templates, AutoText, the gallery and others.

use super::origin::{MISSING_ORIGIN_FILE, without_origin};
use super::resolver::Resolver;
use crate::base::suggest::within_edits;
use crate::diagnostic::{Harm, Rule};
use crate::extension::declared::ORIGIN;
use crate::extension::declared::paths::{Content, Held, before_variable};
use crate::extension::settings::Node;
use crate::extension::url;
use crate::source::parent;
use crate::target::inventory::Supplied;

pub(crate) const UNREAD_PATH: &Rule = &Rule {
    name: "unread-path",
    summary: "A folder is added to a path that the office does not have, or holds its files one level too deep.",
    effect: "the templates, AutoText, palettes, word lists or themes do not appear",
    fix: "add the folder to a path of the office, such as `Template`, `AutoText`, `Gallery` or `Palette`",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver) {
    let (all, tree) = (&resolver.declared.paths, resolver.checker.tree);
    for path in all.iter().filter(|path| !path.folders.is_empty()) {
        resolver.applications.insert(None);
        name(resolver, path.node);
        let harm = Harm::partial_if(!path.is_leftover(all, tree));
        let found = path.files(tree);
        for folder in &path.folders {
            require(resolver, folder, harm);
            // Another folder of the path may lead to what lies too deep for this one.
            if let Some(content) = path.content {
                depth(resolver, folder, content, |file| found.contains_key(file));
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

fn require(resolver: &mut Resolver, folder: &Node, harm: Harm) {
    let checker = &mut *resolver.checker;
    without_origin(checker, &folder.name, &folder.at);
    let Some(written) = folder.name.strip_prefix(ORIGIN) else {
        return;
    };
    let (fixed, base) = (before_variable(written), parent(folder.at.path()));
    if !url::resolve(base, fixed)
        .is_some_and(|path| path.is_empty() || checker.tree.contains(&path))
    {
        let finding = checker.report_missing(MISSING_ORIGIN_FILE, base, fixed);
        finding.at(&folder.at).harm(harm);
    }
}

fn depth(
    resolver: &mut Resolver,
    folder: &Node,
    content: Content,
    is_found: impl Fn(&str) -> bool,
) {
    let held = Held::by(folder, content, resolver.checker.tree);
    if let Some(deeper) = held.too_deep.iter().find(|file| !is_found(file))
        && held.found.is_empty()
    {
        let reach = match content {
            Content::Template => "the folder and those directly in it",
            _ => "the folder itself",
        };
        let message = format!("the office looks only into {reach}, and does not find `{deeper}`");
        let finding = resolver.report(UNREAD_PATH, &folder.at, message);
        finding.help("name the folder that holds it; `$(vlang)` stands for the office's language");
    }
}
