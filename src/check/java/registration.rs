//! The class that the office's loader calls.

use std::collections::BTreeSet;

use super::class_path::ClassPath;
use super::program::{Program, dotted};
use super::shelf::Opened;
use crate::base::suggest;
use crate::check::Checker;
use crate::check::checker::Live;
use crate::check::components::Code;
use crate::check::set::Claimed;
use crate::diagnostic::Rule;
use crate::extension::java::class::{Class, Method};
use crate::extension::java::jar::REGISTRATION_CLASS as ATTRIBUTE;
use crate::extension::java::manifest::Manifest;

/// A method's name, and the start of its descriptor.
type Signature = (&'static str, &'static str);

const OLD_FACTORY: &str = "(Ljava/lang/String;Lcom/sun/star/lang/XMultiServiceFactory;\
                           Lcom/sun/star/registry/XRegistryKey;)";
/// In the order in which the loader tries them.
pub(crate) const FACTORIES: &[Signature] = &[
    ("__getComponentFactory", "(Ljava/lang/String;)"),
    ("__getServiceFactory", OLD_FACTORY),
    ("getServiceFactory", OLD_FACTORY),
];
pub(crate) const WRITER: Signature = (
    "__writeRegistryServiceInfo",
    "(Lcom/sun/star/registry/XRegistryKey;)",
);

pub(crate) const JAVA_REGISTRATION: &Rule = &Rule {
    name: "java-registration",
    summary: "A Java component's `RegistrationClassName` is absent, or names a class that is missing, lacks a method that the office calls, or does not know a declared implementation.",
    effect: "the office cannot make the component's services",
    fix: "name the class that has `__getComponentFactory` in the jar's manifest, as `RegistrationClassName: org.example.Main`",
    ..Rule::WARNING
};

/// The class that the manifest names, with slashes.
pub(crate) fn class_name(
    checker: &mut Checker,
    code: &Code,
    opened: &Opened,
    manifest: &Manifest,
) -> Option<String> {
    let path = &opened.path;
    let misspelt = manifest
        .names()
        .filter(|name| suggest::within_edits(name, [ATTRIBUTE], 4).is_some())
        .min();
    let (message, help) = match (manifest.get(ATTRIBUTE), &manifest.unfinished, misspelt) {
        (Some(name), ..) => {
            let meant = dotted(name.trim().trim_end_matches(".class"));
            if name == meant {
                return Some(name.replace('.', "/"));
            }
            let message =
                format!("the `{ATTRIBUTE}` of `{path}` is `{name}`, which is no class name");
            (message, format!("write exactly `{meant}`"))
        }
        (None, Some(last), _) if last.eq_ignore_ascii_case(ATTRIBUTE) => (
            format!("Java drops the `{ATTRIBUTE}` of `{path}`, as its line has no line break"),
            "end the manifest with a line break".to_owned(),
        ),
        (None, _, Some(name)) => (
            format!("the manifest of `{path}` has `{name}`, and no `{ATTRIBUTE}`"),
            format!("write `{ATTRIBUTE}`"),
        ),
        (None, ..) => (
            format!("`{path}` has no `{ATTRIBUTE}` in a manifest"),
            JAVA_REGISTRATION.fix.to_owned(),
        ),
    };
    let finding = checker.report(JAVA_REGISTRATION, message);
    finding.at(code.at()).help(help);
    None
}

pub(crate) fn report_absent(
    checker: &mut Checker,
    code: &Code,
    class_path: &ClassPath,
    name: &str,
) {
    let (path, entry) = (&code.path, format!("{name}.class"));
    let entries = || {
        let all = class_path
            .jars
            .iter()
            .flat_map(|opened| opened.jar.archive.names());
        all.filter(|other| other.ends_with(".class"))
    };
    let is_it = |other: &&str| other.replace('\\', "/").ends_with(&format!("/{entry}"));

    let simple_name = format!("/{}", entry.rsplit('/').next().unwrap_or_default());
    let is_moved = |other: &&str| other.ends_with(&simple_name);
    let candidates = || checker.tree.budget.for_hint(&entry, entries);
    let near =
        || suggest::within_edits(&entry, candidates(), 3).or_else(|| candidates().find(is_moved));
    let help = if let Some(misplaced) = candidates().find(is_it) {
        format!("the jar has `{misplaced}`: pack it as `{entry}`")
    } else if let Some(other) = near() {
        format!(
            "did you mean `{}`?",
            dotted(other.trim_end_matches(".class"))
        )
    } else {
        format!("add the class, or correct `{ATTRIBUTE}`")
    };
    let message = format!("`{path}` lacks its registration class `{}`", dotted(name));
    let finding = checker.report(JAVA_REGISTRATION, message);
    finding.at(code.at()).help(help);
}

pub(crate) fn method(class: &Class, (name, parameters): Signature) -> Option<&Method> {
    let mut methods = class.methods.iter();
    methods.find(|method| *method.name == *name && method.descriptor.starts_with(parameters))
}

/// The first of these methods that the loader finds, and the class that has it.
pub(crate) fn entry_point<'a>(
    program: &'a Program,
    signatures: &[Signature],
) -> Option<(&'a Class, &'a Method)> {
    signatures.iter().find_map(|&signature| {
        let mut found = program
            .lineage()
            .filter_map(|class| Some((class, method(class, signature)?)));
        found.find(|(_, method)| method.is_public)
    })
}

/// Returns whether the loader can call the class.
pub(crate) fn check_methods(checker: &mut Checker, code: &Code, program: &Program) -> bool {
    let Some(registration) = program.lineage().next() else {
        return false;
    };
    let factory = "XSingleComponentFactory __getComponentFactory(String)";
    let writer = "boolean __writeRegistryServiceInfo(XRegistryKey)";
    let mut called = vec![(FACTORIES, factory)];
    if code.declared.is_none() {
        called.push((&[WRITER], writer));
    }
    let fault = |&(signatures, declaration): &(&[Signature], &str)| {
        let declare = format!("declare `public static {declaration}`");
        match entry_point(program, signatures) {
            None => Some((format!("has no public `{}`", signatures[0].0), declare)),
            Some((_, found)) if !found.is_static => Some((
                format!("has a `{}` that is not static", found.name),
                declare,
            )),
            Some((class, _)) if !class.is_public && class.name == registration.name => {
                Some(("is not public".into(), "make the class public".into()))
            }
            Some(_) => None,
        }
    };
    let Some((cause, help)) = called.iter().find_map(fault) else {
        return true;
    };
    let (name, path) = (dotted(&registration.name), &code.path);
    let message = format!("the registration class `{name}` of `{path}` {cause}");
    let finding = checker.report(JAVA_REGISTRATION, message);
    finding.at(code.at()).help(help);
    false
}

/// For a type library in an extension that has no Java component. Returns whether it is one.
pub(crate) fn check_mislabelled(checker: &mut Checker, live: Live, opened: &Opened) -> bool {
    let manifest = opened.jar.manifest.as_ref();
    let is_component = manifest.is_ok_and(|found| found.get(ATTRIBUTE).is_some());
    if is_component {
        let path = live.path;
        let message = format!("`{path}` has a `{ATTRIBUTE}`, and is listed only as a type library");
        checker
            .report(JAVA_REGISTRATION, message)
            .at(&live.item.at)
            .help("list it as `application/vnd.sun.star.uno-component;type=Java`");
    }
    is_component
}

pub(crate) const DUPLICATE_CLASS: &Rule = &Rule {
    name: "duplicate-class",
    summary: "Two extensions have different registration classes of one name, in jars that all components share.",
    effect: "the office loads the same class for both, and one loses its services",
    fix: "move one class to a package of its own",
    ..Rule::WARNING
};

pub(crate) fn claim(checker: &mut Checker, code: &Code, program: &Program) {
    if let Some(class) = program.lineage().next() {
        let what = Claimed::Other(DUPLICATE_CLASS, "Java class");
        let constants = class.strings().chain(class.classes().map(|name| &**name));
        let content = BTreeSet::from_iter(constants);
        checker.claim_content(what, &dotted(&class.name), content, code.at());
    }
}
