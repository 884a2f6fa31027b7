//! `verify` makes services, reads types, and finds add-in functions and scripts.

use serde_json::Value;

use super::verdicts::{assert_verdicts, heard};
use crate::rules::effects::case::Case;
use crate::rules::effects::{java, native, python};
use crate::support::*;

/// Tries them in one office. Each lies in a folder of its name.
fn verify(extensions: &[(String, Oxt)], environment: &str) -> Value {
    let sandbox = Sandbox::new();
    for (name, oxt) in extensions {
        sandbox.add(&format!("in/{name}.oxt"), oxt);
    }
    sandbox.write("java-off.xml", JAVA_OFF);
    // A confined office gets no variable.
    let unconfined = if environment.is_empty() {
        ""
    } else {
        "--unconfined"
    };
    let run = sandbox.run(&format!(
        "{environment} oxtpack verify in --office {OFFICE} --json {unconfined}"
    ));
    run.json()
}

fn all_cases() -> Vec<Case> {
    let topics = [python::cases(), java::cases(), native::cases()];
    topics.into_iter().flatten().collect()
}

fn built(title: &str, tag: &str) -> (String, Oxt) {
    let cases = all_cases();
    let case = cases.iter().find(|case| case.title == title).expect(title);
    (tag.to_owned(), case.extensions(tag).remove(0))
}

/// Cases on which `verify` is not expected to agree.
const LEFT_OUT: [&str; 11] = [
    // These fail only in a function of the extension, and `verify` calls none.
    "component: no interface",
    "component: a method with no arguments",
    "component: a misspelt method",
    "component: two implementations of one name",
    // Nothing declares what these should have held.
    "java: listed as types",
    "java: types that are cut short",
    "self-registering: no library",
    "types: the old format, cut short",
    // It works only once the other extension has been used.
    "declared component: a module of another extension",
    // These libraries only show that they were entered, and make nothing.
    "factory: sound",
    "self-registering: sound",
];

#[test]
#[ignore = "needs LibreOffice with Python"]
fn with_office_dead_python_code_is_an_error_and_working_code_is_not() {
    assert_agrees(python::cases());
}

#[test]
#[ignore = "needs LibreOffice with Java"]
fn with_office_dead_java_code_is_an_error_and_working_code_is_not() {
    assert_agrees(java::cases());
}

#[test]
#[ignore = "needs LibreOffice with Python and Calc"]
fn with_office_dead_native_code_is_an_error_and_working_code_is_not() {
    assert_agrees(native::cases());
}

fn assert_agrees(mut cases: Vec<Case>) {
    cases.retain(|case| !LEFT_OUT.contains(&case.title.as_str()));
    assert_verdicts(&cases, &[]);
}

/// A Python component with this constructor and this code in its one function.
pub fn component(name: &str, constructor: &str, execute: &str) -> (String, Oxt) {
    let source = format!(
        "import unohelper\nfrom com.sun.star.task import XJob\n\
         class Tool(unohelper.Base, XJob):\n    def __init__{constructor}\n    \
         def execute(self, arguments):\n        {execute}\n\
         g_ImplementationHelper = unohelper.ImplementationHelper()\n\
         g_ImplementationHelper.addImplementation(Tool, '{name}.Impl', ('{name}.Service',))\n"
    );
    let oxt = Oxt::new(name, "1").item("uno-component;type=Python", "a.py", source);
    (name.to_owned(), oxt)
}

#[test]
#[ignore = "needs LibreOffice with Python, Java and Calc"]
fn with_office_a_failure_is_one_error_with_its_cause() {
    const PLAIN: &str = "(self, context): pass";
    const NEEDS_ARGUMENTS: &str = "note not-tried could not try 1 service: only the extension";
    let with = |(name, oxt): (String, Oxt), path, text| (name, oxt.file(path, text));
    let edited = |(name, oxt): (String, Oxt), old, new| (name, oxt.replace("a.py", old, new));
    #[rustfmt::skip]
    let table = [
        (component("sound", PLAIN, "raise SystemExit"), ""),
        (component("named", "(self, context, frame): pass", "pass"), NEEDS_ARGUMENTS),
        (component("optional", "(self, context, frame=None): frame.getTitle()", "pass"), NEEDS_ARGUMENTS),
        (component("counted", "(self, context, *more): assert len(more) == 3", "pass"), NEEDS_ARGUMENTS),
        (component("addressed", "(self, context, *more): raise ValueError(object(), [object() for _ in more][:0])", "pass"), "ValueError"),
        (component("regardless", "(self, context, *more): [][0]", "pass"), "list index out of range"),
        (component("changing", "(self, context, *more): raise ValueError(__import__('time').time())", "pass"), "ValueError"),
        (component("indexed", "(self, context, *more): self.frame = more[0]", "pass"), NEEDS_ARGUMENTS),
        (component("raising", "(self, context): 1 / 0", "pass"), "division by zero, traceback follows File \"raising/a.py\", line 4"),
        (component("bare", "(self): pass", "pass"), "takes 1 positional argument but 2 were given"),
        (edited(component("absent", PLAIN, "pass"), "import unohelper", "import nowhere"), "did not register `a.py`: RuntimeException: <class 'ModuleNotFoundError'>: No module named 'nowhere'"),
        (edited(component("letters", PLAIN, "pass"), "Service',)", "Service')"), "each letter of `letters.Service`"),
        (with(component("late", PLAIN, "import late_one"), "pythonpath/late_one.py", "print 'x'"), "compiling `pythonpath/late_one.py` failed: SyntaxError"),
        (with(component("unrun", PLAIN, "import late_two"), "pythonpath/late_two.py", "1 / 0"), ""),
        (with(component("hidden", PLAIN, "import locale; locale.OWN"), "pythonpath/locale.py", "OWN = 1"), "first, which has no `OWN`"),
        (with(component("copied", PLAIN, "import json; json.loads"), "pythonpath/json/__init__.py", "loads = 1"), ""),
        (built("add-in: takes a short", "qaa"), "`twiceqaa`: it takes `short`"),
    ];
    let report = verify(&Vec::from_iter(table.iter().map(|row| row.0.clone())), "");
    for ((name, _), cause) in &table {
        let said = heard(&report, &format!("in/{name}"));
        assert_eq!(
            said.len(),
            usize::from(!cause.is_empty()),
            "{name}: {said:?}"
        );
        assert_contains(&said.concat(), cause);
    }
    let extensions = report["extensions"].as_array().unwrap();
    let tried = |name: &str| {
        let found = extensions.iter().find(|it| it["directory"] == name);
        fields(&found.unwrap()["probed"]["tried"], &["count", "kind"])
    };
    assert_eq!(
        tried("unrun"),
        ["2 manifest entry", "1 service", "1 Python module"]
    );
    assert_eq!(tried("named"), ["2 manifest entry"]);
}

const JAVA_OFF: &str = "<java xmlns='http://openoffice.org/2004/java/framework/1.0' \
    xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><enabled xsi:nil='false'>false</enabled></java>";

#[test]
#[ignore = "needs LibreOffice with Java"]
fn with_office_with_java_turned_off_its_code_is_untried() {
    let extensions = [
        built("java: sound", "qaa"),
        built("declared java: sound", "qab"),
        built("java: a class for Java 99", "qac"),
    ];
    let report = verify(
        &extensions,
        "UNO_JAVA_JFW_SHARED_DATA=\"file://$PWD/java-off.xml\"",
    );
    for (name, what) in [
        ("qaa", "1 manifest entry"),
        ("qab", "1 service"),
        ("qac", "1 manifest entry, 1 Java class"),
    ] {
        let expected = format!("warning not-tried could not try {what}: the office has no Java");
        assert_eq!(heard(&report, &format!("in/{name}")), [expected]);
    }
}

#[test]
#[ignore = "needs LibreOffice with Python"]
fn with_office_broken_macros_fail_only_if_something_uses_them() {
    let sandbox = Sandbox::checkout();
    let module =
        "<module xmlns='http://openoffice.org/2000/script'>Sub Forgotten\nIf\nEnd Sub</module>";
    sandbox.write("examples/two-macros/TwoMacros/Old.xba", module);
    sandbox.write(
        "examples/two-macros/python/old.py",
        "import nowhere\ndef f(): pass",
    );
    sandbox.ok(r#"sed -i 's|</library:library>|<library:element library:name="Old"/>&|' examples/two-macros/TwoMacros/script.xlb"#);
    let said = |status| {
        heard(
            &sandbox.json(
                status,
                &format!("verify examples/two-macros --office {OFFICE}"),
            ),
            "",
        )
    };
    assert_eq!(
        said(0),
        [
            "note not-tried could not try 1 script, 1 Basic module: it fails to load, and nothing in the extension uses it"
        ]
    );
    sandbox.ok("echo \"LATER = 'Forgotten', 'old.py\\$f'\" >>examples/two-macros/python/letter.py");
    let failures = said(1);
    assert!(
        failures.len() == 2
            && failures
                .iter()
                .all(|it| it.starts_with("error not-working")),
        "{failures:?}"
    );
}
