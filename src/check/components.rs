//! `.components` files, and all the code that the office will load.

use super::checker::Live;
use super::manifest::MISSING_FILE;
use super::set::Claimed;
use super::{Checker, Offered, Rule};
use crate::base::xml::{Dialect, Location};
use crate::extension::components::{self, Component};
use crate::extension::media_type::Kind;
use crate::extension::url;
use crate::source::parent;

pub const RULES: &[&Rule] = &[MALFORMED_COMPONENTS];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Python,
    Java,
    Native,
}

/// A file of the extension that holds UNO components.
pub struct Code<'a> {
    pub language: Language,
    pub path: String,
    /// The manifest entry that leads to it.
    pub live: Live<'a>,
    /// What a `.components` file says of it. Without that, the office runs it to ask.
    pub declared: Option<Component>,
}

impl Code<'_> {
    /// Where it is named.
    pub fn at(&self) -> &Location {
        self.declared
            .as_ref()
            .map_or(&self.live.item.at, |component| &component.at)
    }
}

pub fn check<'a>(checker: &mut Checker<'a>) -> Vec<Code<'a>> {
    let mut code = Vec::new();
    for live in checker.live(|_| true) {
        let language = match live.item.kind {
            Kind::NativeComponent => Language::Native,
            Kind::PythonComponent => Language::Python,
            Kind::JavaComponent => Language::Java,
            Kind::Components => {
                for component in read_components(checker, live.path) {
                    code.extend(declared(checker, live, component));
                }
                continue;
            }
            _ => continue,
        };
        code.push(Code {
            language,
            path: live.path.to_owned(),
            live,
            declared: None,
        });
    }
    code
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
    if url::is_absolute(&component.uri) {
        return None;
    }
    let folder = parent(live.path);
    let Some(path) =
        url::resolve(folder, &component.uri).filter(|path| checker.tree.contains(path))
    else {
        checker
            .report_missing(MISSING_FILE, folder, &component.uri)
            .at(&component.at);
        return None;
    };
    let language = match component.loader.rsplit('.').next()? {
        "Python" => Language::Python,
        "Java" | "Java2" => Language::Java,
        "SharedLibrary" => Language::Native,
        _ => return None,
    };
    Some(Code {
        language,
        path,
        live,
        declared: Some(component),
    })
}

const MALFORMED_COMPONENTS: &Rule = &Rule {
    name: "malformed-components",
    summary: "A `.components` file is not well-formed, is in the wrong namespace, or has an element or attribute too many or too few.",
    effect: "every start of the office fails, for every user",
    fix: "correct the XML, and save it as UTF-8",
    ..Rule::ERROR
};

fn read_components(checker: &mut Checker, path: &str) -> Vec<Component> {
    // The office passes over an empty file.
    if checker.tree.file(path).is_none_or(|file| file.size == 0) {
        return Vec::new();
    }
    let Some(root) = checker.read_xml(MALFORMED_COMPONENTS, path, Dialect::Registry) else {
        return Vec::new();
    };
    components::read(&root).unwrap_or_else(|fault| {
        let message = format!("`{path}` is malformed: {}", fault.value);
        checker.report(MALFORMED_COMPONENTS, message).at(&fault.at);
        Vec::new()
    })
}
