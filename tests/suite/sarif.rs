//! `check --sarif`: what GitHub needs of it, and where it is written.

use std::collections::HashSet;

use serde_json::Value;

use crate::support::*;

fn run_of(sandbox: &Sandbox, inputs: &str) -> Value {
    sandbox.run(&format!("oxtpack check {inputs} --sarif out.sarif"));
    serde_json::from_str::<Value>(&sandbox.read("out.sarif")).unwrap()["runs"][0].take()
}

fn of_each_result(run: &Value, pointer: &str) -> Vec<Value> {
    let results = run["results"].as_array().unwrap().iter();
    results
        .map(|result| result.pointer(pointer).unwrap().clone())
        .collect()
}

#[test]
fn every_rule_has_the_required_texts_within_their_limits() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let run = run_of(&sandbox, "a.oxt");
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    assert_eq!(rules.len(), oxtpack::RULES.len());
    for rule in rules {
        for field in ["shortDescription", "fullDescription", "help"] {
            let length = rule[field]["text"].as_str().unwrap().len();
            assert!((1..=1024).contains(&length), "{rule}");
        }
    }
}

#[test]
fn every_result_has_a_line_in_a_file_that_is_no_link() {
    let sandbox = Sandbox::new();
    sandbox.add("real/", &Oxt::sound().without(DESCRIPTION));
    sandbox.ok("ln -s real link; touch \"$(printf 'z\\\\\\377.oxt')\"");
    let run = run_of(&sandbox, "\"$PWD/link\" z*");
    let place = |field| of_each_result(&run, &format!("/locations/0/physicalLocation/{field}"));
    let manifest = "real/META-INF/manifest.xml";
    assert_eq!(
        place("artifactLocation/uri"),
        [manifest, manifest, "z%5C%FF.oxt"]
    );
    assert_eq!(place("region/startLine"), [1, 1, 1]);
}

#[test]
fn fingerprints_differ_and_survive_an_edit() {
    let sandbox = Sandbox::new();
    let fingerprints = |oxt: &Oxt| {
        sandbox.add("a.oxt", oxt);
        let run = run_of(&sandbox, "a.oxt");
        of_each_result(&run, "/partialFingerprints/primaryLocationLineHash")
    };
    let faulty = |oxt: Oxt| oxt.entry("help", "one").entry("help", "two");
    let before = fingerprints(&faulty(Oxt::sound()));
    let after = fingerprints(&faulty(Oxt::new("a", "2").entry("help", "new")));
    assert_eq!(HashSet::<&Value>::from_iter(&after).len(), 3);
    assert_eq!(after[1..], before);
}

#[test]
fn a_name_is_neither_a_placeholder_nor_a_link() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().entry("help", "{0}[a](b)"));
    let texts = of_each_result(&run_of(&sandbox, "a.oxt"), "/message/text");
    assert_contains(texts[0].as_str().unwrap(), r"{{0}}[a\](b)");
}

#[test]
fn past_the_limit_on_results_the_errors_stay() {
    let sandbox = Sandbox::new();
    let entries = String::from_iter((0..900).map(|number| {
        format!("<manifest:file-entry manifest:media-type=\"application/vnd.sun.star.help\" manifest:full-path=\"x{number}\"/>\n")
    }));
    for number in 0..28 {
        let end = "</manifest:manifest>";
        let oxt =
            Oxt::new(&number.to_string(), "1").replace(MANIFEST, end, &format!("{entries}{end}"));
        sandbox.add(&format!("in/{number}.oxt"), &oxt);
    }
    sandbox.write("in/z.oxt", "");
    let run = run_of(&sandbox, "in");
    let levels = of_each_result(&run, "/level");
    assert_eq!((levels.len(), &levels[0]), (25_000, &"error".into()));
    assert_contains(&run["invocations"].to_string(), "of 25201 findings");
}

/// And the SARIF that it gives.
fn with_extension() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.ok("oxtpack check a.oxt --sarif plain >summary");
    let sarif = sandbox.read("plain");
    (sandbox, sarif)
}

#[test]
fn a_link_to_an_open_file_adds_to_it() {
    let (sandbox, sarif) = with_extension();
    let summary = sandbox.read("summary");
    for (descriptor, redirection, after) in [
        (1, ">log", &*summary),
        (1, "| cat >log", &summary),
        (2, "2>log", ""),
        (3, "3>log", ""),
    ] {
        sandbox.ok(&format!(
            "ln -sf /proc/self/fd/{descriptor} link
             (echo before >&{descriptor}; oxtpack check a.oxt --sarif link) {redirection}
             test -L link"
        ));
        assert_eq!(sandbox.read("log"), format!("before\n{sarif}{after}"));
    }
}

#[test]
fn a_link_to_a_plain_file_stays_a_link() {
    let (sandbox, sarif) = with_extension();
    sandbox.write("out/old", "old");
    for target in ["old", "absent"] {
        sandbox.ok(&format!(
            "ln -sf {target} out/link; oxtpack check a.oxt --sarif out/link; test -L out/link"
        ));
        assert_eq!(sandbox.read(&format!("out/{target}")), sarif);
    }
    let looped = sandbox.run("ln -s loop loop; oxtpack check a.oxt --sarif loop");
    looped.exits(2).says("cannot write loop");
    sandbox.ok("test -L loop");
}
