//! UNO components and type libraries.

use super::checker::Live;
use super::manifest::MISSING_FILE;
use super::set::Claimed;
use super::{Checker, Rule, Runtime};
use crate::base::xml::{Dialect, Location};
use crate::extension::components::{self, Component};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::url;
use crate::source::parent;
use crate::target::PlatformSet;

pub const RULES: &[&Rule] = &[WRONG_BINARY, NO_NATIVE_CODE, MALFORMED_COMPONENTS];

pub fn check(checker: &mut Checker) {
    // Where the native code that was found can run.
    let mut native = Vec::new();
    for live in checker.live(|_| true) {
        match live.item.kind {
            Kind::Components => native.extend(components_file(checker, live)),
            Kind::NativeComponent => native.push(library(checker, live, live.path, &live.item.at)),
            Kind::PythonComponent => python(checker, live),
            Kind::JavaComponent | Kind::JavaTypes => signature(checker, live, "a jar", &[b"PK"]),
            Kind::RdbTypes => signature(checker, live, "a type library", &[b"UNOIDL", b"CSMH"]),
            _ => {}
        }
    }
    no_native_code(checker, &native);
    for item in checker.extension.items() {
        if let Some(runtime) = runtime_of(checker, item) {
            checker.needs(runtime, PlatformSet::of_item(item));
        }
    }
}

fn runtime_of(checker: &Checker, item: &Item) -> Option<Runtime> {
    let folder = item.path.as_deref().unwrap_or_default();
    match item.kind {
        Kind::PythonComponent => Some(Runtime::Python),
        Kind::Scripts if !checker.python_files.below(folder).is_empty() => {
            Some(Runtime::PythonMacros)
        }
        // BeanShell and JavaScript run on Java too.
        Kind::JavaComponent | Kind::JavaTypes | Kind::Scripts => Some(Runtime::Java),
        _ => None,
    }
}

fn components_file(checker: &mut Checker, live: Live) -> Vec<PlatformSet> {
    let mut native = Vec::new();
    for component in read_components(checker, live.path) {
        for name in &component.implementations {
            checker.claim(Claimed::Implementation, &name.value, live, &name.at);
        }
        match component.loader.rsplit('.').next() {
            Some("Python") => checker.needs(Runtime::Python, live.platforms),
            Some("Java" | "Java2") => checker.needs(Runtime::Java, live.platforms),
            _ => {}
        }
        if url::is_absolute(&component.uri) {
            continue;
        }
        let folder = parent(live.path);
        match url::resolve(folder, &component.uri).filter(|path| checker.tree.contains(path)) {
            Some(path) if component.loader.ends_with("SharedLibrary") => {
                native.push(library(checker, live, &path, &component.at));
            }
            Some(_) => {}
            None => {
                checker
                    .report_missing(MISSING_FILE, folder, &component.uri)
                    .at(&component.at);
            }
        }
    }
    native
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

fn python(checker: &mut Checker, live: Live) {
    let text = checker.extension.text(live.path).unwrap_or_default();
    let script = Location::start_of(live.path, text);
    for name in components::python_implementations(&script) {
        checker.claim(Claimed::PythonImplementation, name.value, live, &name.at);
    }
}

const WRONG_BINARY: &Rule = &Rule {
    name: "wrong-binary",
    summary: "A native library's header contradicts its declared platform, or a library, jar or `.rdb` is not one at all.",
    effect: "the office cannot load it",
    fix: "ship the right file, or correct `platform=`",
    ..Rule::WARNING
};

fn signature(checker: &mut Checker, live: Live, what: &str, starts: &[&[u8]]) {
    let head = checker.headers.signature(checker.tree, live.path);
    if head.is_some_and(|head| !starts.iter().any(|start| head.starts_with(start))) {
        let message = format!("`{}` is not {what}", live.path);
        checker.report(WRONG_BINARY, message).at(&live.item.at);
    }
}

/// Returns the platforms that this library serves, or on which its fault was just reported.
fn library(checker: &mut Checker, live: Live, path: &str, at: &Location) -> PlatformSet {
    let message = match checker.headers.binary(checker.tree, path) {
        None => format!("`{path}` is not a native library"),
        Some(binary) => match PlatformSet::of_binary(binary) {
            runs_on if !(runs_on & live.declared).is_empty() => return runs_on & live.platforms,
            _ => format!("`{path}` is {binary}, and is declared for another platform"),
        },
    };
    checker.report(WRONG_BINARY, message).at(at);
    live.platforms
}

const NO_NATIVE_CODE: &Rule = &Rule {
    name: "no-native-code",
    summary: "The extension has native code, and none for the target platform.",
    effect: "the office lists the extension, and its components are missing",
    fix: "get the build for this platform",
    ..Rule::WARNING
};

fn no_native_code(checker: &mut Checker, found: &[PlatformSet]) {
    let is_code = |item: &&Item| match item.kind {
        Kind::NativeComponent => true,
        Kind::Components => item.platforms.is_some() || !found.is_empty(),
        _ => false,
    };
    let Some(first) = checker.extension.items().iter().find(is_code) else {
        return;
    };
    let components = checker.live(|kind| kind == Kind::Components);
    for &wanted in &checker.target.platforms {
        // A `.components` file made for the target may well name Java or Python.
        let is_made_for_it =
            |live: &Live| live.item.platforms.is_some() && live.platforms.contains(wanted);
        let is_served = found.iter().any(|served| served.contains(wanted))
            || (found.is_empty() && components.iter().any(is_made_for_it));
        if checker.platforms.contains(wanted) && !is_served {
            let message = format!("none of the native code is for `{wanted}`");
            checker.report(NO_NATIVE_CODE, message).at(&first.at);
        }
    }
}
