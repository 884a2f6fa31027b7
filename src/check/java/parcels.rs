//! Script parcels: macros in Java, BeanShell, JavaScript or Python.

use crate::base::xml::Dialect;
use crate::check::checker::Live;
use crate::check::{Checker, Need};
use crate::diagnostic::{Outcome, Rule};
use crate::extension::media_type::Kind;
use crate::extension::{has_suffix, url};
use crate::source::inside;

pub(crate) fn check(checker: &mut Checker) {
    for live in checker.live(|kind| kind == Kind::Scripts) {
        let has_python =
            has_suffix(live.path, ".py") || !checker.python_files.below(live.path).is_empty();
        let need = if has_python {
            Need::PythonMacros
        } else {
            Need::Java
        };
        checker.needs(need, live.platforms);
        parcel(checker, live, has_python);
    }
}

pub(crate) const BROKEN_PARCEL: &Rule = &Rule {
    name: "broken-parcel",
    summary: "A script folder has no `parcel-descriptor.xml`, a malformed one, or lacks a script that it lists.",
    effect: "the office does not offer the scripts",
    fix: "list each script in a `parcel-descriptor.xml` beside it",
    ..Rule::WARNING
};

pub(crate) const PYTHON_MACROS: &Rule = &Rule {
    name: "python-macros",
    summary: "Python macros are deployed as `framework-script`.",
    effect: "the office does not run them from a bundled extension",
    fix: "turn them into a Python UNO component",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::WARNING
};

pub(crate) const UNREACHABLE_SCRIPTS: &Rule = &Rule {
    name: "unreachable-scripts",
    summary: "Java, BeanShell or JavaScript macros are deployed as `framework-script`.",
    effect: "no script URL reaches them in a bundled extension",
    fix: "turn them into a Java UNO component, or install this extension with `unopkg add --shared`",
    outcomes: &[Outcome::OnlyIfBundled],
    ..Rule::WARNING
};

fn parcel(checker: &mut Checker, live: Live, has_python: bool) {
    let (tree, folder, item) = (checker.tree, live.path, live.item);
    let descriptor = inside(folder, "parcel-descriptor.xml");
    if !tree.contains(&descriptor) {
        let (rule, message) = match has_python {
            true => (PYTHON_MACROS, "holds Python macros"),
            false => (BROKEN_PARCEL, "has no `parcel-descriptor.xml`"),
        };
        checker
            .report(rule, format!("`{}` {message}", item.url))
            .at(&item.at);
    }
    let Some(root) = checker.read_xml(BROKEN_PARCEL, &descriptor, Dialect::Description) else {
        return;
    };
    match root.attribute("language") {
        None => {
            checker
                .report(BROKEN_PARCEL, "the parcel names no `language`")
                .at(&root.at);
        }
        Some("Python") => {
            let message = format!("`{}` holds Python macros", item.url);
            checker.report(PYTHON_MACROS, message).at(&root.at);
        }
        Some(language) => {
            // BeanShell and JavaScript run on Java too, whatever lies beside them.
            checker.needs(Need::Java, live.platforms);
            let message = format!("`{}` holds {language} macros", item.url);
            checker.report(UNREACHABLE_SCRIPTS, message).at(&root.at);
            // Java names a method, and the others a file.
            let scripts = root.attribute_of_each("functionname", "value");
            for (script, element) in scripts.filter(|_| language != "Java") {
                if !tree.contains(&inside(folder, script)) {
                    checker
                        .report_missing(BROKEN_PARCEL, folder, &url::encode(script))
                        .at(&element.at);
                }
            }
        }
    }
}
