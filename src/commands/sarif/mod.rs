//! Findings as SARIF 2.1.0, for code scanning.

mod file;

use std::collections::HashMap;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::report::Report;
use super::rules::RULES;
use crate::base::error::{IoContext, Result};
use crate::base::names::{DESCRIPTION, MANIFEST};
use crate::diagnostic::{Finding, Severity};
use crate::extension::url;

/// GitHub rejects a run with more.
const MOST_RESULTS: usize = 25_000;

impl Report {
    /// Writes the findings to a file, as SARIF 2.1.0.
    pub fn write_sarif(&self, path: &Path) -> Result<()> {
        file::write(path, format!("{:#}\n", log(&self.findings)).as_bytes()).cannot("write", path)
    }
}

fn log(findings: &[Finding]) -> Value {
    let rules = RULES.iter().map(|rule| {
        json!({
            "id": rule.name,
            "shortDescription": message(rule.summary),
            "fullDescription": message(&format!("{} Effect: {}.", rule.summary, rule.effect)),
            "help": message(rule.fix),
            "defaultConfiguration": { "level": rule.severity },
        })
    });
    let mut fingerprints = Fingerprints::default();
    let results = gravest(findings)
        .into_iter()
        .map(|finding| result(finding, &mut fingerprints));
    let mut run = json!({
        "tool": { "driver": {
            "name": "oxtpack",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": Vec::from_iter(rules),
        }},
        "results": Vec::from_iter(results),
    });
    if findings.len() > MOST_RESULTS {
        let text = format!(
            "These are the gravest {MOST_RESULTS} of {} findings.",
            findings.len()
        );
        run["invocations"] = json!([{
            "executionSuccessful": true,
            "toolExecutionNotifications": [{ "level": "warning", "message": message(&text) }],
        }]);
    }
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
    })
}

fn gravest(findings: &[Finding]) -> Vec<&Finding> {
    let mut kept = Vec::from_iter(findings);
    if kept.len() > MOST_RESULTS {
        kept.sort_by_key(|finding| (!finding.is_error(), finding.severity == Severity::Note));
        kept.truncate(MOST_RESULTS);
    }
    kept
}

/// Unescaped, `{0}` is a placeholder and `[a](b)` a link.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "\\](") })
}

/// A viewer can open a file of an unzipped extension, but only the whole of a zip, and no folder.
fn result(finding: &Finding, fingerprints: &mut Fingerprints) -> Value {
    let inside = |path: &str| Some(finding.source.join(path)).filter(|file| file.is_file());
    let (file, line, place) = match (finding.path.as_deref().and_then(inside), finding.line) {
        (Some(file), line) => (file, line, String::new()),
        (None, line) if let Some(config) = config_of(&finding.source) => {
            (config, line, String::new())
        }
        (None, line) => {
            let stand_in = [DESCRIPTION, MANIFEST].into_iter().find_map(inside);
            let place = finding.path.as_ref().zip(line);
            (
                stand_in.unwrap_or_else(|| finding.source.clone()),
                None,
                place.map_or(String::new(), |(path, line)| format!("{path}:{line}: ")),
            )
        }
    };
    let uri = uri(&resolved(file));
    let (cause, effect, fix) = (&finding.message, finding.effect, &finding.help);
    let targets = match &finding.targets[..] {
        [] => String::new(),
        names => format!("\nTargets: {}", names.join(", ")),
    };
    json!({
        "ruleId": finding.rule,
        "ruleIndex": RULES.iter().position(|rule| rule.name == finding.rule),
        "level": finding.severity,
        "message": message(&format!("{place}{cause}\nEffect: {effect}\nFix: {fix}{targets}")),
        "locations": [{ "physicalLocation": {
            "artifactLocation": { "uri": uri },
            "region": { "startLine": line.unwrap_or(1) },
        }}],
        "partialFingerprints": { "primaryLocationLineHash": fingerprints.next(finding, &uri) },
    })
}

/// How often each hash has been given out.
#[derive(Default)]
struct Fingerprints(HashMap<String, usize>);

impl Fingerprints {
    /// It leaves out the line's number, so that an alert survives an edit above it.
    fn next(&mut self, finding: &Finding, uri: &str) -> String {
        let path = finding.path.as_deref().unwrap_or_default();
        let digest = Sha256::digest([finding.rule, uri, path, &finding.message].join("\0"));
        let hash = hex::encode(&digest[..8]);
        let count = self.0.entry(hash.clone()).or_default();
        *count += 1;
        format!("{hash}:{count}")
    }
}

/// GitHub looks for a file from the root of the checkout, and follows no link.
fn resolved(path: PathBuf) -> PathBuf {
    let below_here = || {
        let (here, real) = (
            Path::new(".").canonicalize().ok()?,
            path.canonicalize().ok()?,
        );
        Some(real.strip_prefix(here).ok()?.to_owned())
    };
    below_here().unwrap_or(path)
}

fn uri(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes();
    let names = bytes
        .split(|&byte| ['/', MAIN_SEPARATOR].contains(&byte.into()))
        .filter(|name| !matches!(name, [] | [b'.']))
        .map(url::encode);
    let encoded = Vec::from_iter(names).join("/");
    match path.is_absolute() {
        true => format!("file:///{encoded}"),
        false if encoded.is_empty() => ".".into(),
        false => encoded,
    }
}

/// For an extension that oxtpack has made.
fn config_of(source: &Path) -> Option<PathBuf> {
    let text = source.to_str().filter(|_| !source.exists())?;
    let mut starts = text
        .match_indices('#')
        .map(|(end, _)| PathBuf::from(&text[..end]));
    starts.find(|config| config.is_file())
}
