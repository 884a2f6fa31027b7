//! The fields of the `--json` documents.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value;

use super::{fixture, released_files};
use crate::support::stand_in;

/// An office that lists only the directory `dictionary`.
const LISTS: &str =
    r"[[ $step != *AreRegistered || $step = */dictionary[^/]* ]] || answer=$'\025no'";

/// A run of the released program, in a copy of the fixtures.
#[derive(Deserialize)]
struct Recorded {
    script: String,
    status: i32,
    fields: BTreeSet<String>,
}

/// A value and all that it holds, each as its path and type: `.findings[].line: number`.
fn shape(path: &str, value: &Value) -> BTreeSet<String> {
    let mut fields = BTreeSet::new();
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(items) => {
            for item in items {
                fields.extend(shape(&format!("{path}[]"), item));
            }
            "array"
        }
        Value::Object(members) => {
            for (name, member) in members {
                fields.extend(shape(&format!("{path}.{name}"), member));
            }
            "object"
        }
    };
    fields.insert(format!("{path}: {kind}"));
    fields
}

#[test]
fn every_field_keeps_its_type_and_every_run_its_status() {
    let runs: Vec<Recorded> = serde_json::from_str(&fixture("json-shapes.json")).unwrap();
    for Recorded {
        script,
        status,
        fields,
    } in runs
    {
        let sandbox = released_files();
        // What oxtpack asks an office is no promise, so the stand-in is today's.
        sandbox.write("stand-ins/lists-the-dictionary.sh", stand_in("", LISTS));
        // Changed packages of the same version are refused since 0.2.0.
        let script = script.replace("1.0.json --format", "1.0.json --version 2 --format");
        // This machine may have no Landlock.
        let script = script.replace("oxtpack verify", "oxtpack verify --unconfined");
        let run = sandbox.run(&script).exits(status);
        let document = run.json();
        assert_eq!(document["schema"], 1, "{script}");
        let today = shape("", &document);
        let lost = Vec::from_iter(fields.difference(&today));
        assert!(
            lost.is_empty(),
            "{script}\nlost {lost:?} in:\n{}",
            run.stdout
        );
    }
}
