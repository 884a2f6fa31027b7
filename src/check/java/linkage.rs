//! Classes that a component uses and cannot load.

use super::class_path::{ClassPath, Lost};
use super::jars::BROKEN_JAR;
use super::program::{Gap, Program, Wanted, dotted, was_dropped};
use super::shelf::Shelf;
use crate::check::components::Code;
use crate::check::{Checker, DoubtfulClass, Need, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::has_suffix;
use crate::extension::java::class::Class;
use crate::source::parent;

pub(crate) const MISSING_CLASS: &Rule = &Rule {
    name: "missing-class",
    summary: "A Java component uses a class that neither its `Class-Path`, the office nor Java 11 supplies. It is a note where the use is remote, or the code seems prepared for it.",
    effect: "the component fails when it comes to that class",
    fix: "ship the jar that has the class, and name it in the `Class-Path` of the component's jar",
    ..Rule::WARNING
};

pub(crate) const UNUSED_CLASS_PATH: &Rule = &Rule {
    name: "unused-class-path",
    summary: "An entry of a jar's `Class-Path` or `UNO-Type-Path` leads to nothing in the extension, and no class is seen to be missing.",
    effect: "Java passes over the entry",
    fix: "remove the entry, or ship the jar",
    ..Rule::NOTE
};

/// The office has these loaded, or did when they were last needed.
#[rustfmt::skip]
const OFFICE_JARS: [&str; 8] = [
    "ridl.jar", "jurt.jar", "juh.jar", "unoil.jar", "unoloader.jar", "libreoffice.jar", "jaxp.jar",
    "parser.jar",
];

pub(crate) fn check(
    checker: &mut Checker,
    shelf: &mut Shelf,
    code: &Code,
    class_path: &ClassPath,
    program: &Program,
) {
    let mut lost = class_path
        .lost
        .iter()
        .filter(|entry| entry.jar == code.path);
    // The others most likely have the same cause.
    match program.gaps.first() {
        Some(Gap {
            wanted,
            damaged_in: Some(jar),
        }) => {
            let name = dotted(&wanted.name);
            let message = format!("the class `{name}` in `{jar}` is damaged, or is another class");
            checker.report(BROKEN_JAR, message).at(code.at());
            if wanted.distance > 0 {
                defer(checker, code, name, None);
            }
        }
        Some(Gap { wanted, .. }) => {
            let is_suspect =
                |entry: &&Lost| !OFFICE_JARS.iter().any(|jar| entry.url.ends_with(jar));
            let suspects = Vec::from_iter(lost.filter(is_suspect));
            for path in suspects.iter().filter_map(|entry| system_path(&entry.url)) {
                checker.needs(Need::SystemJar(path), code.live.platforms);
            }
            let suspect = suspects.first().copied();
            missing(checker, shelf, code, program, wanted, suspect);
        }
        None => {
            if let Some(entry) = lost.next() {
                let message = described(entry);
                checker.report(UNUSED_CLASS_PATH, message).at(code.at());
            }
        }
    }
}

/// Leaves it to a running office to try the class.
pub(crate) fn defer(
    checker: &mut Checker,
    code: &Code,
    name: String,
    likely_cause: Option<String>,
) {
    checker.verdict.deferred.classes.push(DoubtfulClass {
        name,
        jar: code.path.clone(),
        likely_cause,
    });
}

fn system_path(url: &str) -> Option<String> {
    let path = url.strip_prefix("file:").unwrap_or(url);
    let from_root = path.strip_prefix('/')?.trim_start_matches('/');
    let is_the_systems = from_root.starts_with("usr/") || from_root.starts_with("opt/");
    is_the_systems.then(|| format!("/{from_root}"))
}

fn described(Lost { jar, url, cause }: &Lost) -> String {
    format!("`{jar}` has `{url}` on its class path, which {cause}")
}

fn missing(
    checker: &mut Checker,
    shelf: &mut Shelf,
    code: &Code,
    program: &Program,
    wanted: &Wanted,
    suspect: Option<&Lost>,
) {
    // The registration class names the implementations, and these use their libraries.
    const NEAR: usize = 2;
    let (name, user) = (dotted(&wanted.name), dotted(&wanted.user));
    let mut message = format!("`{user}` needs the class `{name}`");
    let holder = holder(shelf, &wanted.name);
    let help = match (suspect, &holder) {
        (_, Some(jar)) => format!(
            "`{jar}` has it: name that in the `Class-Path` of `{}`",
            code.path
        ),
        (None, None) if was_dropped(&wanted.name) => {
            "Java 11 no longer has it: ship a jar that does, and name it in `Class-Path`".into()
        }
        _ => MISSING_CLASS.fix.to_owned(),
    };
    message += &match suspect {
        Some(entry) => format!(", and {}", described(entry)),
        None => format!(", which is not on the class path of `{}`", code.path),
    };
    let is_likely = wanted.distance <= NEAR || suspect.is_some() || holder.is_some();
    let is_prepared = wanted.distance > 0 && program.own_classes().any(copes_without_classes);
    if is_likely && !is_prepared {
        defer(checker, code, name, suspect.map(described));
    }
    let package = parent(&wanted.name);
    // Another extension may share the package, unless it is this one's own.
    let finding = match checker.verdict.offers.has(Offered::JavaPackage, package) {
        true => Some(checker.report(MISSING_CLASS, message)),
        false => checker.expect(Offered::JavaPackage, package, MISSING_CLASS, message),
    };
    if let Some(finding) = finding {
        finding.at(code.at()).help(help);
        if is_prepared || !is_likely {
            finding.harm(Harm::Nil);
        }
    }
}

/// Whether it catches the error, or loads jars by itself.
fn copes_without_classes(class: &Class) -> bool {
    const SIGNS: [&str; 3] = [
        "java/lang/NoClassDefFoundError",
        "java/lang/LinkageError",
        "java/net/URLClassLoader",
    ];
    // Before Java 5, each class literal gave a method that throws the first of these.
    class.version.release >= 5 && class.classes().any(|name| SIGNS.contains(&&**name))
}

/// A jar of the extension that has the class.
fn holder(shelf: &mut Shelf, name: &str) -> Option<String> {
    let (tree, entry) = (shelf.tree, format!("{name}.class"));
    for (path, _) in tree.files() {
        if !shelf.may_look("", 1) {
            break;
        }
        if has_suffix(path, ".jar")
            && shelf
                .open(path)
                .is_ok_and(|opened| opened.jar.archive.has(&entry))
        {
            return Some(path.to_string());
        }
    }
    None
}
