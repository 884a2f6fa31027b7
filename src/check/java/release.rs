//! The Java that the classes are compiled for.

use std::cmp::Reverse;

use super::linkage::defer;
use super::program::{Program, dotted};
use crate::check::Checker;
use crate::check::components::Code;
use crate::diagnostic::Rule;
use crate::extension::java::class::Class;
use crate::target::Target;

pub(crate) const NEW_JAVA: &Rule = &Rule {
    name: "new-java",
    summary: "A component's class is for a newer Java than the long-term release of the target office's day, or uses preview features.",
    effect: "the office cannot load it with the Java that such a machine usually has",
    fix: "compile with `--release 8`, 11 or 17, or install a Java as new as the class",
    ..Rule::WARNING
};

/// The first office after each long-term Java, the newest first.
const LONG_TERM: [(&str, u16); 3] = [("26.2", 25), ("24.2", 21), ("7.3", 17)];
const BEFORE_THESE: u16 = 11;
const FOR_ANY_OFFICE: u16 = 21;

fn usual_release(target: &Target) -> u16 {
    let Some(version) = &target.version else {
        return FOR_ANY_OFFICE;
    };
    let row = LONG_TERM
        .into_iter()
        .find(|(first, _)| !version.is_before(first));
    row.map_or(BEFORE_THESE, |(_, release)| release)
}

pub(crate) fn check(checker: &mut Checker, code: &Code, program: &Program) {
    defer_newest(checker, code, program);
    let usual = usual_release(checker.target);
    let unfit = program.classes.iter().find(|loaded| {
        let version = loaded.class.version;
        version.is_preview || version.release > usual
    });
    let Some(loaded) = unfit else {
        return;
    };
    let (name, jar) = (dotted(&loaded.class.name), &loaded.jar);
    let release = loaded.class.version.release;
    let (cause, help) = match loaded.class.version.is_preview {
        true => (
            format!("uses preview features of Java {release}"),
            "compile without `--enable-preview`".to_owned(),
        ),
        false => (
            format!("has a class version that needs Java {release}"),
            format!("compile with `--release {usual}` or lower, or install Java {release}"),
        ),
    };
    let finding = checker.report(NEW_JAVA, format!("`{name}` in `{jar}` {cause}"));
    finding.at(code.at()).help(help);
}

/// A Java that loads the registration class may still refuse a newer one.
fn defer_newest(checker: &mut Checker, code: &Code, program: &Program) {
    let novelty = |class: &Class| (class.version.is_preview, class.version.release);
    let mut classes = program.all_classes();
    let Some(first) = classes.next() else {
        return;
    };
    // Of several, the one that is loaded first.
    let newest = classes.min_by_key(|class| Reverse(novelty(class)));
    if let Some(class) = newest.filter(|class| novelty(class) > novelty(first)) {
        defer(checker, code, dotted(&class.name), None);
    }
}
