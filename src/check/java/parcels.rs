//! Script parcels: macros in Java, BeanShell, JavaScript or Python.

use crate::base::xml::Dialect;
use crate::check::checker::Live;
use crate::check::{Checker, Need};
use crate::diagnostic::{Outcome, Rule};
use crate::extension::media_type::Kind;
use crate::extension::{adapter, has_suffix, url};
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
    summary: "Python macros are deployed as `framework-script`, and are not adapted: the config says `adapt = false`, the office is Apache's, or something else put the extension into the office. There, it is a warning.",
    effect: "the office runs them from no bundled extension, and drops its Basic and dialog libraries too",
    fix: "package it with oxtpack, without `adapt = false`; for Apache OpenOffice, install it with `unopkg add --shared`",
    outcomes: &[Outcome::OnlyIfBundled, Outcome::Tolerated],
    ..Rule::ERROR
};

pub(crate) const UNREACHABLE_SCRIPTS: &Rule = &Rule {
    name: "unreachable-scripts",
    summary: "Java, BeanShell or JavaScript macros are deployed as `framework-script`. In an office that has them already, it is a warning.",
    effect: "no script URL reaches them in a bundled extension",
    fix: "install this extension with `unopkg add --shared`, or allow this rule if nobody needs those macros",
    outcomes: &[Outcome::OnlyIfBundled, Outcome::Tolerated],
    ..Rule::ERROR
};

fn parcel(checker: &mut Checker, live: Live, has_python: bool) {
    let (tree, folder, item) = (checker.tree, live.path, live.item);
    let descriptor = inside(folder, "parcel-descriptor.xml");
    if has_python && !(item.is_adapted && tree.contains(adapter::FOLDER)) {
        let message = format!("`{}` holds Python macros", item.url);
        checker.report(PYTHON_MACROS, message).at(&item.at);
    } else if !has_python && !tree.contains(&descriptor) {
        let message = format!("`{}` has no `parcel-descriptor.xml`", item.url);
        checker.report(BROKEN_PARCEL, message).at(&item.at);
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
        // Python pays no heed to a parcel's list.
        Some("Python") => {}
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
