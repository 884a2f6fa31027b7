//! `.components` files, and all the code that the office will load.

use super::checker::Live;
use super::manifest::MISSING_FILE;
use super::set::Claimed;
use super::{Checker, Offered};
use crate::base::xml::{Dialect, Element, Location};
use crate::diagnostic::Rule;
use crate::extension::components::{self, Component};
use crate::extension::manifest::{Item, Skipped};
use crate::extension::media_type::{Kind, Skip};
use crate::extension::{Located, url};
use crate::source::parent;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Python,
    Java,
    Native,
}

impl Language {
    fn of(kind: Kind) -> Option<Self> {
        match kind {
            Kind::NativeComponent => Some(Self::Native),
            Kind::PythonComponent => Some(Self::Python),
            Kind::JavaComponent => Some(Self::Java),
            _ => None,
        }
    }
}

/// Whether an entry of this kind is a component, or a list of them.
pub(crate) fn is_component(kind: Kind) -> bool {
    kind == Kind::Components || Language::of(kind).is_some()
}

/// A file of the extension that holds UNO components.
pub(crate) struct Code<'a> {
    pub language: Language,
    pub path: String,
    /// The manifest entry that leads to it.
    pub live: Live<'a>,
    /// What a `.components` file says of it. Without that, the office runs it to ask.
    pub declared: Option<Component>,
}

impl Code<'_> {
    /// Where it is named.
    pub(crate) fn at(&self) -> &Location {
        self.declared
            .as_ref()
            .map_or(&self.live.item.at, |component| &component.at)
    }
}

pub(crate) fn check<'a>(checker: &mut Checker<'a>) -> Vec<Code<'a>> {
    let mut code = Vec::new();
    for live in checker.live(|_| true) {
        if let Some(language) = Language::of(live.item.kind) {
            code.push(Code {
                language,
                path: live.path.to_owned(),
                live,
                declared: None,
            });
        } else if live.item.kind == Kind::Components {
            match read_components(checker, live.path) {
                Some(components) => {
                    for component in components {
                        code.extend(declared(checker, live, component));
                    }
                }
                None => checker.lose(Kind::Components),
            }
        }
    }
    if has_lost_code(checker) {
        checker.lose(Kind::Components);
    }
    code
}

/// Whether the manifest lists code that the office never gets to, which is reported elsewhere.
fn has_lost_code(checker: &Checker) -> bool {
    let Ok(manifest) = &checker.extension.manifest else {
        return false;
    };
    let has_none = checker.live(is_component).is_empty();
    let is_lost =
        |item: &Item| has_none || (!checker.finds(item) && !checker.platforms_of(item).is_empty());
    let is_mistaken = |entry: &Skipped| {
        matches!(entry.reason, Skip::Mistaken(..))
            && Kind::by_suffix(&entry.url).is_some_and(is_component)
    };
    let mut listed = manifest.items.iter().filter(|item| is_component(item.kind));
    listed.any(is_lost) || manifest.skipped.iter().any(is_mistaken)
}

fn declared<'a>(checker: &mut Checker, live: Live<'a>, component: Component) -> Option<Code<'a>> {
    for implementation in &component.implementations {
        checker.claim(
            Claimed::Implementation,
            &implementation.name,
            live,
            &implementation.at,
        );
        for name in [&implementation.name]
            .into_iter()
            .chain(&implementation.services)
        {
            checker.offer(Offered::Service, name);
        }
    }
    let path = file(checker, parent(live.path), &component);
    Some(Code {
        language: language(checker, &component, path.as_deref())?,
        path: path?,
        live,
        declared: Some(component),
    })
}

pub(crate) const WRONG_LOADER: &Rule = &Rule {
    name: "wrong-loader",
    summary: "A `.components` file names a loader that the office does not have, or one for another kind of file.",
    effect: "the office cannot make the component's services",
    fix: "write `com.sun.star.loader.` and `Python`, `Java2` or `SharedLibrary`",
    ..Rule::WARNING
};

/// Each loader's usual name comes first.
const LOADERS: [(&str, Language); 7] = [
    ("com.sun.star.loader.Python", Language::Python),
    ("com.sun.star.loader.Java2", Language::Java),
    ("com.sun.star.loader.SharedLibrary", Language::Native),
    ("com.sun.star.loader.Java", Language::Java),
    ("org.openoffice.comp.pyuno.Loader", Language::Python),
    ("com.sun.star.comp.stoc.JavaComponentLoader", Language::Java),
    (
        "com.sun.star.comp.stoc.DLLComponentLoader",
        Language::Native,
    ),
];

fn language(checker: &mut Checker, component: &Component, path: Option<&str>) -> Option<Language> {
    let Component { loader, uri, .. } = component;
    let named = LOADERS.into_iter().find(|(name, _)| name == loader);
    // A library loads under any name.
    let of_file = match path.and_then(|found| checker.headers.binary(checker.tree, found)) {
        Some(_) => Some(Language::Native),
        None => Kind::by_suffix(uri).and_then(Language::of),
    };
    let message = match named {
        None => format!("the office has no loader `{loader}`"),
        Some((_, language)) if of_file.is_none_or(|same| same == language) => {
            return Some(language);
        }
        Some(_) => format!("`{loader}` cannot load `{uri}`"),
    };
    let finding = checker.report(WRONG_LOADER, message).at(&component.at);
    if let Some((meant, _)) = LOADERS.iter().find(|(_, one)| Some(*one) == of_file) {
        finding.help(format!("write `{meant}`"));
    }
    None
}

/// `None` also for a file of the office or the system, which cannot be seen from here.
fn file(checker: &mut Checker, folder: &str, component: &Component) -> Option<String> {
    let Component { uri, at, .. } = component;
    if url::is_absolute(uri) || uri.starts_with('/') {
        if !may_be_installed(uri) {
            let message = format!("`{uri}` leads out of the bundled extension");
            let help = "write the path from the `.components` file's folder";
            checker.report(MISSING_FILE, message).at(at).help(help);
        }
        return None;
    }
    let path = url::resolve(folder, uri).filter(|path| checker.tree.file(path).is_some());
    if path.is_none() {
        let finding = checker.report_missing(MISSING_FILE, folder, uri).at(at);
        if let Some(relative) = uri.strip_prefix("%origin%/") {
            finding.help(format!(
                "write `{relative}`: `%origin%` works only in an `.xcu`"
            ));
        }
    }
    path
}

fn may_be_installed(uri: &str) -> bool {
    let path = uri.trim_start_matches("file:").trim_start_matches('/');
    let is_for_unopkg = uri.contains("_PACKAGES_CACHE");
    (uri.starts_with("vnd.") && !is_for_unopkg)
        || ["usr/", "opt/"].iter().any(|top| path.starts_with(top))
}

pub(crate) const MALFORMED_COMPONENTS: &Rule = &Rule {
    name: "malformed-components",
    summary: "A `.components` file is not well-formed, is in the wrong namespace, or has an element or attribute too many or too few.",
    effect: "every start of the office fails, for every user",
    fix: "correct the XML, and save it as UTF-8",
    ..Rule::ERROR
};

fn read_components(checker: &mut Checker, path: &str) -> Option<Vec<Component>> {
    // The office passes over an empty file.
    if checker.tree.file(path).is_none_or(|file| file.size == 0) {
        return Some(Vec::new());
    }
    let root = checker.read_xml(MALFORMED_COMPONENTS, path, Dialect::Registry)?;
    foreign_attributes(checker, &root);
    let report = |fault: Located<String>| {
        let message = format!("`{path}` is malformed: {}", fault.value);
        checker.report(MALFORMED_COMPONENTS, message).at(&fault.at);
    };
    components::read(&root).map_err(report).ok()
}

/// Reports the first, as the office reads no further.
fn foreign_attributes(checker: &mut Checker, root: &Element) {
    let foreign = checker.target.behaviour().foreign_component_attributes;
    let mut elements = root.children.iter().flat_map(Element::descendants);
    let first = elements.find_map(|element| {
        let is_there = |name: &&&str| element.attribute(name).is_some();
        Some((element, foreign.iter().find(is_there)?))
    });
    if let Some((element, name)) = first {
        let product = checker.target.product.name;
        let message = format!("{product} does not know the attribute `{name}`");
        let finding = checker.report(MALFORMED_COMPONENTS, message);
        finding.effect("the office refuses the whole file");
        finding
            .at(&element.at)
            .help("use only `loader`, `uri` and `name`");
    }
}
