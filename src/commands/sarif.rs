//! Findings as SARIF 2.1.0, for code scanning.

use std::path::Path;
use std::{fs, io};

use serde_json::{Value, json};

use super::explain::RULES;
use super::report::Report;
use crate::base::draft::Draft;
use crate::base::error::{IoContext, Result};
use crate::check::Finding;
use crate::extension::url;

impl Report {
    /// Writes the findings to a file, as SARIF 2.1.0.
    pub fn write_sarif(&self, path: &Path) -> Result<()> {
        replace(path, format!("{:#}\n", log(&self.findings)).as_bytes()).cannot("write", path)
    }
}

fn log(findings: &[Finding]) -> Value {
    let rules = RULES.iter().map(|rule| {
        json!({
            "id": rule.name,
            "shortDescription": { "text": rule.summary },
            "fullDescription": { "text": format!("{} Effect: {}.", rule.summary, rule.effect) },
            "help": { "text": rule.fix },
            "defaultConfiguration": { "level": rule.severity },
        })
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "oxtpack",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Vec::from_iter(rules),
            }},
            "results": Vec::from_iter(findings.iter().map(result)),
        }],
    })
}

/// In one step, unless the path is something like `/dev/stdout`.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    Draft::beside(path, bytes)?.replace(path)
}

/// A viewer can open a file of an unzipped extension, but only the whole of a zip.
fn result(finding: &Finding) -> Value {
    let file = finding
        .path
        .as_ref()
        .map(|path| finding.source.join(path))
        .filter(|file| finding.source.is_dir() && file.is_file());
    let mut location =
        json!({ "artifactLocation": { "uri": uri(file.as_ref().unwrap_or(&finding.source)) } });
    let place = match (&file, &finding.path, finding.line) {
        (Some(_), _, Some(line)) => {
            location["region"] = json!({ "startLine": line });
            String::new()
        }
        (None, Some(path), Some(line)) => format!("{path}:{line}: "),
        _ => String::new(),
    };
    let Finding {
        message,
        effect,
        help,
        ..
    } = finding;
    json!({
        "ruleId": finding.rule,
        "ruleIndex": RULES.iter().position(|rule| rule.name == finding.rule),
        "level": finding.severity,
        "message": { "text": format!("{place}{message}\nEffect: {effect}\nFix: {help}") },
        "locations": [{ "physicalLocation": location }],
    })
}

fn uri(path: &Path) -> String {
    let text = path
        .strip_prefix(".")
        .unwrap_or(path)
        .to_string_lossy()
        .replace('\\', "/");
    let encoded = url::encode(text.trim_start_matches('/'));
    match path.is_absolute() {
        true => format!("file:///{encoded}"),
        false if text.is_empty() => ".".into(),
        false => encoded,
    }
}
