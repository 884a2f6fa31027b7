//! Findings and errors, drawn as a compiler draws them.

use std::collections::HashMap;
use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet, Title};
use oxtpack::{Finding, Severity};

use super::text::printable;

/// How many findings of one rule in one extension are named, after the first.
const NAMED: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Folded too.
    Errors,
    /// No notes, and the findings of one rule in one extension as one.
    Folded,
    All,
}

pub fn print(findings: &[Finding], detail: Detail) {
    let mut groups = match detail {
        Detail::Errors => fold(findings, Severity::Error),
        Detail::Folded => fold(findings, Severity::Warning),
        Detail::All => findings.iter().map(|finding| vec![finding]).collect(),
    };
    if detail != Detail::All {
        // What matters most comes last, and so stays on the screen.
        groups.sort_by_key(|group| (group[0].severity, !is_clash(group[0])));
    }
    for group in groups {
        say(&(Renderer::styled().render(&[report(group[0], &group[1..])]) + "\n\n"));
    }
}

/// Whether it is about the set, more than about the input that has it.
fn is_clash(finding: &Finding) -> bool {
    matches!(finding.rule, "duplicate-identifier" | "directory-clash")
}

fn fold(findings: &[Finding], least: Severity) -> Vec<Vec<&Finding>> {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut places = HashMap::new();
    for finding in findings.iter().filter(|finding| finding.severity >= least) {
        let owner = (!is_clash(finding)).then_some(&finding.source);
        let kind = (owner, finding.rule, finding.severity);
        let place = *places.entry(kind).or_insert(groups.len());
        match groups.get_mut(place) {
            Some(group) => group.push(finding),
            None => groups.push(vec![finding]),
        }
    }
    groups
}

fn report(finding: &Finding, folded: &[&Finding]) -> Group<'static> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level
        .primary_title(printable(&finding.message))
        .id(finding.rule);
    let group = match (&finding.snippet, finding.line) {
        (Some((text, marked)), Some(line)) => {
            let shown = |end| printable(text[..end].replace('\t', " "));
            let span = shown(marked.start).len()..shown(marked.end).len();
            let snippet = Snippet::source(shown(text.len()))
                .line_start(line)
                .path(place(finding));
            title.element(snippet.annotation(AnnotationKind::Primary.span(span)))
        }
        (None, Some(line)) => title.element(Origin::path(place(finding)).line(line)),
        (_, None) => title.element(Origin::path(place(finding))),
    };
    let brief = |other: &&Finding| match (&other.path, other.line) {
        _ if other.source != finding.source => {
            printable(format!("{}: {}", other.source.display(), other.message))
        }
        (Some(path), Some(line)) => printable(format!("{path}:{line}: {}", other.message)),
        _ => printable(&other.message),
    };
    let mut more = Vec::from_iter(folded.iter().take(NAMED).map(brief));
    if folded.len() > NAMED {
        more.push(format!(
            "and {} more, which --verbose shows",
            folded.len() - NAMED
        ));
    }
    let also = (!more.is_empty()).then(|| Level::NOTE.with_name("also").message(more.join("\n")));
    group
        .element(Level::NOTE.with_name("effect").message(finding.effect))
        .element(Level::HELP.message(lines(&finding.help)))
        .elements(also)
}

fn place(finding: &Finding) -> String {
    let source = finding.source.to_string_lossy();
    printable(match &finding.path {
        Some(path) => format!("{}/{path}", source.trim_end_matches('/')),
        None => source.into_owned(),
    })
}

fn lines(text: &str) -> String {
    Vec::from_iter(text.lines().map(printable)).join("\n")
}

pub fn print_warning(message: &str) {
    say(&render(Level::WARNING.primary_title(printable(message))));
}

pub fn print_error(error: &anyhow::Error) {
    let (message, help) = match error.downcast_ref::<oxtpack::Error>() {
        Some(error) => (error.to_string(), error.help()),
        None => (format!("{error:#}"), None),
    };
    let cause = render(Level::ERROR.primary_title(printable(message)));
    let fix = help.map(|help| render(Level::HELP.secondary_title(lines(help))));
    say(&(cause + &fix.unwrap_or_default()));
}

fn render(title: Title) -> String {
    Renderer::styled().render(&[Group::with_title(title)]) + "\n"
}

fn say(text: &str) {
    // With nowhere to say so, a failure to write a diagnostic is ignored.
    let _ = anstream::stderr().write_all(text.as_bytes());
}
