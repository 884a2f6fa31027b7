//! The Basic macros that a dialog's controls call.

use super::names::is_of_the_office;
use crate::base::suggest;
use crate::check::{Checker, Offered, Rule};
use crate::extension::basic::dialog::Dialog;
use crate::extension::{Located, url};

pub const RULES: &[&Rule] = &[DEAD_DIALOG_EVENT];

const DEAD_DIALOG_EVENT: &Rule = &Rule {
    name: "dead-dialog-event",
    summary: "An event of a dialog calls a Basic macro that is not there, or looks for it in the wrong place.",
    effect: "the control does not run the macro",
    fix: "assign the macro again in the dialog editor, or remove the event",
    ..Rule::WARNING
};

pub fn check(checker: &mut Checker, dialog: &Dialog) {
    for script in &dialog.scripts {
        event(checker, script);
    }
}

fn event(checker: &mut Checker, script: &Located<String>) {
    let address = script.value.trim_start_matches("vnd.sun.star.script:");
    let (written, query) = address.split_once('?').unwrap_or((address, ""));
    let parameter = |prefix| query.split('&').find_map(|pair| pair.strip_prefix(prefix));
    let (language, location) = (parameter("language="), parameter("location="));
    let name = url::decode(written).to_lowercase();
    let library = name.split('.').next().unwrap_or_default();

    if (language, location) != (Some("Basic"), Some("application")) {
        // Any other may be a macro of the document, or in another language.
        if !is_of_the_office(checker.target, library)
            && language.is_none_or(|language| language.eq_ignore_ascii_case("basic"))
            && checker.verdict.offers.has(Offered::Macro, &name)
        {
            let message = format!(
                "the event does not look for `{written}` among the office's Basic libraries"
            );
            let help =
                format!("call `vnd.sun.star.script:{written}?language=Basic&location=application`");
            let finding = checker.report(DEAD_DIALOG_EVENT, message);
            finding.at(&script.at).help(help);
        }
        return;
    }
    if is_of_the_office(checker.target, library)
        || checker.verdict.offers.has(Offered::Macro, &name)
    {
        return;
    }
    let help = suggestion(checker, &name);
    let message = format!("there is no macro `{written}`");
    if let Some(finding) = checker.expect(Offered::Macro, &name, DEAD_DIALOG_EVENT, message) {
        finding.at(&script.at);
        if let Some(help) = help {
            finding.help(help);
        }
    }
}

/// Each looks at every macro, so only the first few events get one.
fn suggestion(checker: &Checker, name: &str) -> Option<String> {
    const MOST: usize = 20;
    const LONGEST: usize = 200;
    if checker.verdict.expectations.len() >= MOST {
        return None;
    }
    // All names of a library begin alike, so only the procedures are compared.
    fn procedure(name: &str) -> &str {
        name.rsplit('.').next().unwrap_or_default()
    }
    let mut macros = checker.verdict.offers.names(Offered::Macro);
    macros.retain(|known| known.len() <= LONGEST);
    let near = suggest::nearest(procedure(name), macros.iter().copied().map(procedure))?;
    let meant = macros.iter().find(|known| procedure(known) == near)?;
    Some(format!("did you mean `{meant}`?"))
}
