//! `verify` on templates.

use super::verdicts::assert_verdicts;
use crate::rules::effects::content;

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_templates_fail_where_they_are_dead() {
    let mut cases = content::cases();
    cases.retain(|case| case.subject().ends_with("template"));
    // Both open: the first as plain text, and the second by its path.
    assert_verdicts(&cases, &["template: no document", "template: too deep"]);
}
