//! The Basic macros that a dialog's controls call.

use std::collections::HashSet;

use super::callers::Callers;
use super::library::Library;
use super::names::is_of_the_office;
use crate::base::xml::Location;
use crate::check::{Checker, Offered};
use crate::diagnostic::{Harm, Rule};
use crate::extension::basic::dialog::Dialog;
use crate::extension::declared::command::Script;
use crate::extension::{Located, url};

pub(crate) const DEAD_DIALOG_EVENT: &Rule = &Rule {
    name: "dead-dialog-event",
    summary: "An event of a dialog calls a Basic macro that is not there, or looks for it in the wrong place. It is a note in a dialog that nothing shows.",
    effect: "the control does not run the macro",
    fix: "assign the macro again in the dialog editor, or remove the event",
    ..Rule::WARNING
};

pub(crate) struct Events<'c> {
    callers: &'c Callers,
    /// Those of the extension, in lower case.
    libraries: HashSet<String>,
    /// Many controls share a macro, so one finding says that it is missing where it may be shown,
    /// and one where it is not.
    reported: HashSet<(String, bool)>,
}

impl<'c> Events<'c> {
    pub(crate) fn new(libraries: &[Library], callers: &'c Callers) -> Self {
        let names = libraries
            .iter()
            .map(|library| library.name().to_lowercase());
        Self {
            callers,
            libraries: names.collect(),
            reported: HashSet::new(),
        }
    }

    pub(crate) fn check(&mut self, checker: &mut Checker, dialog: &Dialog) {
        for Located { value, at } in &dialog.scripts {
            let script = Script::parse(value);
            let name = url::decode(script.name);
            match (script.language, script.location) {
                (Some("Basic"), Some("application")) => self.require(checker, &name, at),
                (Some(language), _) if !language.eq_ignore_ascii_case("basic") => {}
                _ => self.misplaced(checker, &name, at),
            }
        }
        for Located { value: name, at } in &dialog.old_macros {
            if self.is_own(name) {
                self.require(checker, name, at);
            }
        }
    }

    /// `None` if the macro is reported already.
    fn first_harm(&mut self, checker: &Checker, name: &str, at: &Location) -> Option<Harm> {
        let is_shown = self.callers.may_show(checker, at.path());
        let is_first = self.reported.insert((name.to_lowercase(), is_shown));
        is_first.then(|| Harm::partial_if(is_shown))
    }

    fn is_own(&self, name: &str) -> bool {
        let parts = Vec::from_iter(name.split('.').take(4));
        matches!(parts[..], [library, _, _] if self.libraries.contains(&library.to_lowercase()))
    }

    /// Any other name may be that of a macro in the document.
    fn misplaced(&mut self, checker: &mut Checker, name: &str, at: &Location) {
        if self.is_own(name)
            && !is_of_the_office(checker.target, name.split('.').next().unwrap_or_default())
            && let Some(harm) = self.first_harm(checker, name, at)
        {
            let message = format!("the event does not look for `{name}` in the office's Basic");
            let url = format!("vnd.sun.star.script:{name}?language=Basic&location=application");
            let finding = checker.report(DEAD_DIALOG_EVENT, message);
            finding.at(at).harm(harm).help(format!("call `{url}`"));
        }
    }

    fn require(&mut self, checker: &mut Checker, written: &str, at: &Location) {
        let name = written.to_lowercase();
        let library = name.split('.').next().unwrap_or_default();
        if is_of_the_office(checker.target, library)
            || checker.verdict.offers.has(Offered::Macro, &name)
        {
            return;
        }
        let Some(harm) = self.first_harm(checker, &name, at) else {
            return;
        };
        let meant = nearest(checker, &name);
        let message = format!("there is no macro `{written}`");
        if let Some(finding) = checker.expect(Offered::Macro, &name, DEAD_DIALOG_EVENT, message) {
            finding.at(at).harm(harm);
            if let Some(meant) = meant {
                finding.help(format!("did you mean `{meant}`?"));
            }
        }
    }
}

/// The same procedure in another module, or a similar one in the same module.
fn nearest(checker: &Checker, name: &str) -> Option<String> {
    let (module, procedure) = name.rsplit_once('.')?;
    let all = || checker.verdict.offers.names(Offered::Macro, "");
    let macros = Vec::from_iter(checker.tree.budget.for_hint(name, all));
    let known = macros.iter().filter_map(|known| known.rsplit_once('.'));
    if let Some((other, _)) = known.clone().find(|(_, same)| *same == procedure) {
        return Some(format!("{other}.{procedure}"));
    }
    let neighbours = known.filter_map(|(same, other)| (same == module).then_some(other));
    checker
        .tree
        .budget
        .meant(procedure, || neighbours)
        .map(|near| format!("{module}.{near}"))
}
