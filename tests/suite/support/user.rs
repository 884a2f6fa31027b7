//! An ordinary user of the office under test, who keeps one profile.

use serde_json::{Value, json};

use super::{OFFICE, Sandbox};

pub const AS_A_USER: &str = "setpriv --reuid 65534 --regid 65534 --clear-groups";

pub struct User<'a> {
    sandbox: &'a Sandbox,
    extensions: &'a str,
}

impl<'a> User<'a> {
    /// `helpers` is a Python file of the suite, which defines what probes can call.
    pub fn new(sandbox: &'a Sandbox, helpers: &str, extensions: &'a str) -> Self {
        let suite = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite");
        sandbox.ok(&format!(
            "mkdir -p probes; cp {suite}/{helpers} probes/their.py; cd {suite}/rules/effects/probes; cp run.py references.py content.py $OLDPWD/probes"
        ));
        if !sandbox.exists("user/home/profile") {
            sandbox.skip_graphics_tests("user/home/profile");
        }
        Self {
            sandbox,
            extensions,
        }
    }

    /// Starts the office. Returns `Works` or `Dead` for each Python expression, with what was seen.
    pub fn probe(&self, probes: &[&str]) -> Vec<(String, String)> {
        let all = probes.iter().map(|it| json!({ "tag": "", "probe": it }));
        self.sandbox
            .write("user/probes.json", Value::from_iter(all).to_string());
        let answers = self.sandbox.ok(&format!(
            "chmod -R a+rX .; chown -R 65534 user; cd user
            {AS_A_USER} {} -B ../probes/run.py {OFFICE} '../{}' probes.json",
            OFFICE.python(),
            self.extensions
        ));
        serde_json::from_str(&answers).unwrap()
    }

    #[track_caller]
    pub fn assert_all_work(&self, probes: &[&str]) {
        let answers = probes.iter().zip(self.probe(probes));
        let failed = Vec::from_iter(answers.filter(|(_, (effect, _))| effect != "Works"));
        assert!(failed.is_empty(), "{failed:#?}");
    }
}
