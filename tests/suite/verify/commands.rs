//! `verify` on Basic libraries, dialogs, menus, toolbars, shortcuts, jobs, options pages and filters.

use super::verdicts::{assert_verdicts, heard};
use crate::rules::effects::{basic, references};
use crate::support::*;

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_libraries_and_dialogs_fail_where_they_are_dead() {
    let unseen = [
        "macro: another has it in capitals",
        // These work under the name that the office gives them, and nothing in them uses another.
        "macro: a space in its name",
        "macro: a folder with another name",
        "dialog by its path",
        "event",
        "label",
        "image",
    ];
    assert_verdicts(&basic::cases(), &unseen);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_entries_jobs_pages_and_filters_fail_where_they_are_dead() {
    let mut cases = references::cases();
    let others = ["add-in", "AutoText", "component", "panel"];
    cases.retain(|case| !others.contains(&case.subject()));
    let unseen = [
        "menu: one of two modules misspelt",
        "menu: an empty title",
        "job: stamped as done",
        "job: a stamp that is no date",
        "job: an event that is not added",
    ];
    assert_verdicts(&cases, &unseen);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_job_is_run_and_nothing_behind_a_menu_is() {
    use references::{menu, nodes, props};
    let sandbox = Sandbox::new();
    sandbox.mkdir("marks");
    let marks = sandbox.path("marks").display().to_string();
    let tool = |tag: &str| {
        references::with_tool(tag).replace("tool.py", "os.environ['HOME']", &format!("'{marks}'"))
    };
    let job = |tag: &str| {
        let service = props(&[("Service", &format!("org.example.{tag}.Tool"))]);
        let body = nodes(&format!("Jobs +{tag}"), &service)
            + &nodes(&format!("Events +OnNew JobList +{tag}"), "");
        tool(tag).file("a.xcu", xcu("Jobs", &body))
    };
    let leaves_a_mark = format!("Open \"{marks}/basic\" For Output As #1 : Close #1");
    let script = "vnd.sun.star.script:basic.Code.Main?language=Basic&location=application";
    let basic = basic::with_library("basic", "basic")
        .replace("basic/Code.xba", "Main = \"ok\"", &leaves_a_mark)
        .file("a.xcu", menu("basic", script));
    let service = tool("service").file(
        "a.xcu",
        menu("service", "service:org.example.service.Tool?go"),
    );
    let elsewhere = basic::with_library("elsewhere", "elsewhere")
        .file("a.xcu", menu("elsewhere", "macro:///elsewhere.Code.Main"))
        .replace("a.xcu", "text.TextDocument", "frame.StartModule");
    let raising = job("raising").replace(
        "tool.py",
        "arguments): self.trigger('')",
        "arguments): 1 / 0",
    );
    sandbox.add("in/basic.oxt", &basic);
    sandbox.add("in/service.oxt", &service);
    sandbox.add("in/elsewhere.oxt", &elsewhere);
    sandbox.add("in/job.oxt", &job("job"));
    sandbox.add("in/raising.oxt", &raising);

    // The marks lie outside the office's folder.
    let report = super::verify(&sandbox, 1, &format!("in --office {OFFICE} --unconfined"));
    assert_eq!(sandbox.list("marks"), ["job"]);
    for sound in ["in/basic", "in/service", "in/job"] {
        assert_eq!(heard(&report, sound), [""; 0]);
    }
    let said = heard(&report, "in/raising").join("\n");
    assert_contains(&said, "error not-working running the job `raising` failed");
    assert_contains(&said, "ZeroDivisionError");
    assert_eq!(
        heard(&report, "in/elsewhere"),
        [
            "warning not-tried could not try 1 menu entry: the office cannot make a document of the application in question"
        ]
    );
}
