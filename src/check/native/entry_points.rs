//! The functions by which the office enters a library.

use super::linking::{Loaded, UNLOADABLE_BINARY};
use crate::base::suggest::within_edits;
use crate::base::xml::Location;
use crate::check::Checker;
use crate::check::components::Code;
use crate::diagnostic::{Budget, Rule};
use crate::extension::components::Component;
use crate::target::{PlatformSet, System};

const FACTORY: &str = "component_getFactory";
const WRITE_INFO: &str = "component_writeInfo";

/// Returns whether the office gets to run any of the library.
pub(crate) fn check(
    checker: &mut Checker,
    code: &Code,
    loaded: &Loaded,
    platforms: PlatformSet,
) -> bool {
    let Some(component) = &code.declared else {
        return expect(checker, code, loaded, WRITE_INFO, code.at())
            && expect(checker, code, loaded, FACTORY, code.at());
    };
    if !check_environment(checker, component, platforms) {
        return false;
    }
    let factory = match component.prefix.as_deref() {
        None | Some("") => FACTORY.to_owned(),
        Some(prefix) => format!("{prefix}_{FACTORY}"),
    };
    let (mut is_entered, mut uses_factory) = (false, false);
    for implementation in &component.implementations {
        match &implementation.constructor {
            Some(name) => is_entered |= expect(checker, code, loaded, name, &implementation.at),
            None => uses_factory = true,
        }
    }
    (uses_factory && expect(checker, code, loaded, &factory, code.at())) || is_entered
}

fn check_environment(checker: &mut Checker, component: &Component, platforms: PlatformSet) -> bool {
    let Some(written) = component.environment.as_deref() else {
        return true;
    };
    let known: &[&str] = match platforms.iter().next().map(|first| first.system()) {
        Some(System::Linux) => &["gcc3"],
        Some(System::MacOs) => &["gcc3", "s5abi"],
        Some(System::Windows) => &["mscx", "msci", "msca"],
        _ => return true,
    };
    // A purpose, such as `:unsafe`, may follow.
    let name = written.split(':').next().unwrap_or_default();
    let is_known = known.contains(&name) || name == "uno";
    if !is_known {
        let message = format!("the office has no environment `{name}` on this system");
        let help = format!(
            "write `{}`, as the office's compiler has it",
            known.join("` or `")
        );
        checker
            .report(UNLOADABLE_BINARY, message)
            .at(&component.at)
            .help(help);
    }
    is_known
}

pub(crate) const MISSING_ENTRY_POINT: &Rule = &Rule {
    name: "missing-entry-point",
    summary: "A native library does not export its `constructor` or `component_getFactory`, or `component_writeInfo` where the manifest names the library itself.",
    effect: "its services cannot be made",
    fix: "export the function, as `extern \"C\" SAL_DLLPUBLIC_EXPORT`",
    ..Rule::WARNING
};

fn expect(checker: &mut Checker, code: &Code, loaded: &Loaded, name: &str, at: &Location) -> bool {
    if checker
        .meter(&code.path)
        .work(loaded.cost_of_a_symbol())
        .is_err()
        || loaded.exports(name)
    {
        return true;
    }
    let help = hint(&checker.tree.budget, loaded, name);
    let message = format!("`{}` does not export `{name}`", code.path);
    let finding = checker.report(MISSING_ENTRY_POINT, message).at(at);
    if let Some(help) = help {
        finding.help(help);
    }
    false
}

fn hint(budget: &Budget, loaded: &Loaded, name: &str) -> Option<String> {
    let exports = || {
        budget.for_hint(name, || {
            loaded.component().exports.iter().map(String::as_str)
        })
    };
    let mangled = format!("_Z{}{name}", name.len());
    if exports().any(|export| export.starts_with(&mangled)) {
        return Some("declare it `extern \"C\"`: it has a C++ name now".to_owned());
    }
    if name == WRITE_INFO {
        return Some("list the library in a `.components` file, or export it".to_owned());
    }
    let near = match name.ends_with(FACTORY) {
        true => exports().find(|export| export.ends_with(FACTORY))?,
        false => within_edits(name, exports(), 2)?,
    };
    Some(match near.strip_suffix(FACTORY) {
        Some("") => format!("it exports `{near}`: remove the `prefix`"),
        Some(start) => format!(
            "it exports `{near}`: give `prefix=\"{}\"` in a `.components` file",
            start.trim_end_matches('_')
        ),
        None => format!("did you mean `{near}`?"),
    })
}
