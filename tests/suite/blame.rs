//! `verify` finds the extension that stops an office.
//!
//! This waits a minute for time-outs. Tests start in the order of their names, so others run meanwhile.

use crate::support::*;
use crate::verify::verify;

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_crash_a_loop_and_a_hang_are_traced_to_their_extension() {
    for (culprit, words) in [
        (
            Oxt::sound().passive("x").file("a.components", "<a/>"),
            "crashed",
        ),
        (Oxt::new("b", "2"), "restart"),
        (
            Oxt::sound()
                .python("x")
                .file("b.py", "import time\ntime.sleep(600)"),
            "did not finish",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("in/innocent.oxt", &Oxt::new("b", "1"));
        sandbox.add("in/the-culprit.oxt", &culprit);
        let report = verify(&sandbox, 1, &format!("in --timeout 20 --office {OFFICE}"));
        let found = fields(&report["findings"], &["rule", "source", "message"]);
        let failures = Vec::from_iter(found.iter().filter(|it| it.starts_with("office-failed")));
        assert!(
            matches!(failures[..], [it] if it.contains("the-culprit") && it.contains(words)),
            "{found:?}"
        );
        let ours = format!(
            "grep -lsa 'BUNDLED_EXTENSIONS=file://{}' /proc/[0-9]*/environ || true",
            sandbox.path("").display()
        );
        assert_eq!(sandbox.ok(&ours), "");
    }
}
