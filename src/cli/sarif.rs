//! Findings as SARIF 2.1.0, for code scanning.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};
use oxtpack::{Finding, RULES};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

pub fn write(path: &Path, findings: &[Finding]) -> Result<()> {
    let rules = RULES.iter().map(|rule| {
        json!({
            "id": rule.name,
            "shortDescription": { "text": rule.summary },
            "fullDescription": { "text": format!("{} Effect: {}.", rule.summary, rule.effect) },
            "help": { "text": rule.fix },
            "defaultConfiguration": { "level": rule.severity },
        })
    });
    let log = json!({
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
    });
    replace(path, format!("{log:#}\n").as_bytes())
        .with_context(|| format!("cannot write {}", path.display()))
}

/// In one step, unless the path is something like `/dev/stdout`.
fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    if path.exists() && !path.is_file() {
        return std::fs::write(path, bytes);
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut draft =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    draft.write_all(bytes)?;
    draft.persist(path).map(drop).map_err(|error| error.error)
}

/// A viewer can open a file of an unzipped extension, but only the whole of a zip.
fn result(finding: &Finding) -> Value {
    let file = finding.path.as_ref().map(|path| finding.source.join(path));
    let file = file.filter(|file| finding.source.is_dir() && file.is_file());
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
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_');
    let text = path
        .strip_prefix(".")
        .unwrap_or(path)
        .to_string_lossy()
        .replace('\\', "/");
    let encoded = utf8_percent_encode(text.trim_start_matches('/'), ESCAPED);
    match path.is_absolute() {
        true => format!("file:///{encoded}"),
        false if text.is_empty() => ".".into(),
        false => encoded.to_string(),
    }
}
