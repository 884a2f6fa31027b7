//! Findings and errors, drawn as a compiler draws them.

use std::io::Write;
use std::path::{Path, is_separator};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet, Title};
use indexmap::IndexMap;
use oxtpack::{Concern, Finding, Severity};

use super::shown::Shown;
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
    let all = match detail {
        Detail::Errors => join_twins(fold(findings, Severity::Error)),
        Detail::Folded => join_twins(fold(findings, Severity::Warning)),
        Detail::All => findings.iter().map(|one| Block::new(vec![one])).collect(),
    };
    for block in all {
        say(&(Renderer::styled().render(&[report(&block)]) + "\n\n"));
    }
}

/// Whether it is about the set, more than about the input that has it.
pub fn is_clash(finding: &Finding) -> bool {
    finding.concern == Concern::Clash
}

fn fold(findings: &[Finding], least: Severity) -> Vec<Vec<&Finding>> {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for finding in findings.iter().filter(|finding| finding.severity >= least) {
        let owner = (!is_clash(finding)).then_some(&finding.source);
        let kind = (owner, finding.rule, finding.severity, &finding.targets);
        groups.entry(kind).or_default().push(finding);
    }
    groups.into_values().collect()
}

/// Findings that are printed as one.
struct Block<'a> {
    findings: Vec<&'a Finding>,
    /// Other inputs that have just the same, as versions of one extension do.
    twins: Vec<&'a Path>,
}

impl<'a> Block<'a> {
    fn new(findings: Vec<&'a Finding>) -> Self {
        let twins = Vec::new();
        Self { findings, twins }
    }
}

fn join_twins(groups: Vec<Vec<&Finding>>) -> Vec<Block<'_>> {
    let mut blocks = IndexMap::<_, Block>::new();
    for group in groups {
        let said = Vec::from_iter(group.iter().map(|&one| (&one.path, &one.message)));
        let kind = (group[0].rule, group[0].severity, &group[0].targets, said);
        let source = &group[0].source;
        let block = blocks.entry(kind).and_modify(|it| it.twins.push(source));
        block.or_insert_with(|| Block::new(group));
    }
    let mut blocks = Vec::from_iter(blocks.into_values());
    // What matters most comes last, and so stays on the screen.
    blocks.sort_by_key(|one| (one.findings[0].severity, !is_clash(one.findings[0])));
    blocks
}

/// The first few, a line each.
fn some_of(lines: impl ExactSizeIterator<Item = String>) -> Option<String> {
    let unnamed = lines.len().saturating_sub(NAMED);
    let rest = (unnamed > 0).then(|| format!("and {unnamed} more, which --verbose shows"));
    let shown = Vec::from_iter(lines.take(NAMED).chain(rest));
    (!shown.is_empty()).then(|| shown.join("\n"))
}

fn report(block: &Block) -> Group<'static> {
    let (finding, folded) = (block.findings[0], &block.findings[1..]);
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
            printable(format!("{}: {}", other.source.shown(), other.message))
        }
        (Some(path), Some(line)) => printable(format!("{path}:{line}: {}", other.message)),
        _ => printable(&other.message),
    };
    let also = some_of(folded.iter().map(brief));
    let twins = some_of(block.twins.iter().map(|twin| printable(twin.shown())));
    let targets = (!finding.targets.is_empty()).then(|| printable(finding.targets.join(", ")));
    group
        .elements(targets.map(|text| Level::NOTE.with_name("for").message(text)))
        .element(Level::NOTE.with_name("effect").message(finding.effect))
        .element(Level::HELP.message(lines(&finding.help)))
        .elements(also.map(|text| Level::NOTE.with_name("also").message(text)))
        .elements(twins.map(|text| Level::NOTE.with_name("the same in").message(text)))
}

fn place(finding: &Finding) -> String {
    let source = finding.source.shown();
    printable(match &finding.path {
        Some(path) => format!("{}/{path}", source.trim_end_matches(is_separator)).shown(),
        None => source,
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
