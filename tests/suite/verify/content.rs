//! `verify` on templates and word lists.

use super::verdicts::{assert_verdicts, heard, verify};
use crate::rules::effects::content;
use crate::support::*;

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_templates_fail_where_they_are_dead() {
    let mut cases = content::cases();
    cases.retain(|case| case.subject().ends_with("template"));
    // Both open: the first as plain text, and the second by its path.
    assert_verdicts(&cases, &["template: no document", "template: too deep"]);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_word_list_must_load_and_be_active() {
    let (cases, sandbox) = (content::cases(), Sandbox::new());
    let table = [
        ("qaa", "sound", ""),
        ("qab", "not named", "it is not active"),
        ("qac", "no header", "does not load it"),
    ];
    for (tag, title, _) in table {
        let case = cases
            .iter()
            .find(|case| case.title == format!("word list: {title}"))
            .unwrap();
        let oxt = case.extensions(tag).remove(0);
        // Only one can give `ActiveDictionaries`.
        sandbox.add(
            &format!("in/{tag}.oxt"),
            &if tag == "qaa" {
                oxt
            } else {
                oxt.file("b.xcu", xcu("Linguistic", ""))
            },
        );
    }
    let report = verify(&sandbox);
    for (tag, _, cause) in table {
        let said = heard(&report, tag).concat();
        assert!(
            said.contains(cause) && said.is_empty() == cause.is_empty(),
            "{said}"
        );
    }
}
