//! What `install` or `remove` did.

use oxtpack::{ChangeKind, Finding, InstallOptions, Transaction};

use super::{changes, needs, remarks, tally};
use crate::cli::shown::Shown;
use crate::cli::text::{printable, table};

pub fn transaction(done: &Transaction, how: &InstallOptions) -> String {
    let report = &done.report;
    let is_idle = done
        .actions
        .iter()
        .all(|action| action.change == ChangeKind::Unchanged);
    let staged = (done.staged_in.as_ref()).map(|it| format!("Staged in {}", printable(it.shown())));
    let outcome = if report.has_errors() || is_idle {
        "Nothing was changed"
    } else if how.dry_run {
        "This was a dry run, and nothing was changed"
    } else if let Some(staged) = &staged {
        staged
    } else if done.obstacles.is_empty() {
        "The office takes this up at its next start"
    } else {
        "The files are changed"
    };
    remarks(report)
        + &changes("Extensions:", &done.actions, report)
        + &needs(report)
        + &format!("{outcome}: {}.\n", tally(&report.findings))
        + &obstacles(&done.obstacles)
}

fn obstacles(findings: &[Finding]) -> String {
    const NAMED: usize = 5;
    let lines = |finding: &Finding| {
        let help = finding.help.replace('\n', " ");
        [[finding.to_string()], [format!("  help: {help}")]]
    };
    let unnamed = findings.len().saturating_sub(NAMED);
    let rest = (unnamed > 0).then(|| [format!("and {unnamed} more, which `oxtpack status` shows")]);
    match table(findings.iter().take(NAMED).flat_map(lines).chain(rest)) {
        rows if rows.is_empty() => rows,
        rows => format!("\nUsers may not get this yet:\n{rows}"),
    }
}
