//! Folders that an extension adds to the office's paths, and the AutoText in them.

use super::origin::Origin;
use super::{Step, Subject, Topic};
use crate::base::suggest;
use crate::extension::declared::ORIGIN;
use crate::extension::settings::Node;
use crate::extension::{has_suffix, url};
use crate::source::{file_name, parent};
use crate::target::registry::Registry;

const PATHS: Topic = Topic("path", "paths");

const AUTOTEXT: Topic = Topic("AutoText group", "AutoText groups");

const COMPONENT: &str = "org.openoffice.Office.Paths";

/// The endings of the files that the office looks for in a path.
#[rustfmt::skip]
const CONTENT: [(&str, &str); 4] = [
    ("Template", ".ott .ots .otp .otg .oth .otm .stw .stc .sti .std .dot .dotx .xltx .potx .odt .ods .odp .odg"),
    ("Gallery", ".thm"),
    ("AutoText", ".bau"),
    ("Palette", ".soc .sob .sod .soe .sog .soh .sop .gpl .ase"),
];

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let mut steps = Vec::new();
    for path in &subject.declared.paths {
        let name = meant(&path.node.name);
        for folder in &path.folders {
            steps.push(folder_step(subject, name, folder));
            if name == "AutoText" {
                let files = files_of(subject, folder, ".bau").into_iter();
                steps.extend(files.map(|file| autotext_step(file).at(&folder.at)));
            }
        }
    }
    steps
}

/// The office makes a path of any name, and reads only its own.
fn meant(name: &str) -> &str {
    let component = Registry::of_all_versions().component(COMPONENT);
    let own = component.and_then(|one| one.stock.members.get("Paths"));
    let others = own.filter(|paths| !paths.members.contains_key(name));
    let names = others.into_iter().flat_map(|paths| paths.members.keys());
    suggest::near_miss(name, names.map(String::as_str)).unwrap_or(name)
}

fn folder_step(subject: &Subject, path: &str, folder: &Node) -> Step {
    let written = folder.name.as_str();
    let is_outside = url::is_absolute(written) || written.starts_with("$(");
    let themes = files_of(subject, folder, ".thm");
    let needed = match (written.split_once("$("), themes.first()) {
        // It may be there only on the users' machines.
        _ if is_outside => String::new(),
        _ if is_leftover(subject, path) => String::new(),
        // What a variable such as `$(vlang)` leads to need not be there for each language.
        (Some((start, _)), _) => parent(start).to_owned(),
        (None, Some(theme)) if path == "Gallery" => {
            format!("{written}/{}", url::encode(url::encode(file_name(theme))))
        }
        (None, _) => written.to_owned(),
    };
    let origin = Origin::of(subject, folder.at.path());
    Step::new(
        PATHS,
        "HoldsFolder",
        format!("finding the folder `{written}`"),
    )
    .with([
        path.to_owned(),
        origin.expand(written),
        origin.expand(&needed),
    ])
    .at(&folder.at)
}

/// Whether the extension has nothing for this path, and is made for another. A folder that is
/// not there then loses nothing.
fn is_leftover(subject: &Subject, path: &str) -> bool {
    let has_content = |endings: &str| {
        let mut files = subject.extension.tree.files();
        files.any(|(file, _)| endings.split(' ').any(|ending| has_suffix(file, ending)))
    };
    let (own, others): (Vec<_>, Vec<_>) = CONTENT.into_iter().partition(|(name, _)| *name == path);
    own.iter().any(|(_, endings)| !has_content(endings))
        && others.iter().any(|(_, endings)| has_content(endings))
}

/// Those with that ending in the folder itself. If it has none, one that lies too deep.
fn files_of<'a>(subject: &Subject<'a>, folder: &Node, ending: &str) -> Vec<&'a str> {
    let inner = folder.name.strip_prefix(ORIGIN);
    let Some(inner) = inner.and_then(|rest| url::resolve(parent(folder.at.path()), rest)) else {
        return Vec::new();
    };
    let all = subject
        .extension
        .tree
        .files_in(&inner)
        .map(|(path, _)| &**path);
    let wanted = all.filter(|path| has_suffix(path, ending));
    let (own, mut deeper): (Vec<_>, Vec<_>) = wanted.partition(|path| parent(path) == inner);
    deeper.truncate(1);
    if own.is_empty() { deeper } else { own }
}

fn autotext_step(file: &str) -> Step {
    let group = file_name(file)
        .rsplit_once('.')
        .map_or(file, |(stem, _)| stem);
    Step::new(
        AUTOTEXT,
        "CountAutoText",
        format!("opening the AutoText of `{file}`"),
    )
    .with([group])
    .when_answered(|count, notes| match count {
        "" => notes.untried("the office has no Writer"),
        "0" => _ = notes.failed("the office finds no entry in it"),
        _ => {}
    })
}
