//! Arguments and printing. All work is the library's.

mod args;
mod audit;
mod explain;
mod findings;
mod heap;
mod help;
mod man;
mod progress;
mod settings;
#[path = "../base/shown.rs"]
mod shown;
mod signals;
mod status;
mod summary;
mod text;
mod verdicts;

use std::io::{self, Write};

use anyhow::{Context, Result};
use clap::{CommandFactory, FromArgMatches};
use oxtpack::{
    Finding, InstallOptions, ProfileChoice, SettingsOptions, Severity, StatusOptions, Transaction,
    VerifyOptions,
};
use serde::Serialize;

use args::{Cli, Command};
use findings::Detail;
pub use findings::print_error;
use shown::Shown;

pub enum Verdict {
    Done,
    Refused,
}

pub fn run() -> Result<Verdict> {
    heap::return_large_buffers();
    // With a handler, a file that outgrows `ulimit -f` is an error like a full disk, and no kill.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default())?;
    let Cli {
        command,
        json,
        verbose,
        quiet,
    } = Cli::from_arg_matches(&help::grouped(Cli::command()).get_matches())?;
    let detail = match (quiet, verbose) {
        // clap's `conflicts_with` misses two flags on different sides of the command's name.
        (true, true) => anyhow::bail!("--quiet and --verbose exclude each other: pass only one"),
        (true, false) => Detail::Errors,
        (false, true) => Detail::All,
        (false, false) => Detail::Folded,
    };
    let out = Printer { json, detail };
    match command {
        Command::Check {
            inputs,
            sarif,
            each,
        } => {
            let check = if each {
                oxtpack::check_each
            } else {
                oxtpack::check
            };
            let report = progress::showing(detail, inputs.into(), check)?;
            if let Some(path) = sarif {
                report.write_sarif(&path)?;
            }
            let text = summary::check(&report, "checked") + verdicts::advice(&report.findings);
            out.result(&report, &report.findings, text)
        }
        Command::Build { inputs, output } => {
            let what = output.into();
            let build = progress::showing(detail, inputs.into(), |options| {
                oxtpack::build(options, &what)
            })?;
            let printed = out.result(
                &build,
                &build.report.findings,
                summary::build(&build, detail),
            );
            if build.record.is_some() {
                Ok(done_even_if(printed))
            } else {
                printed
            }
        }
        Command::Audit { inputs } => {
            out.audit(&progress::showing(detail, inputs.into(), oxtpack::audit)?)
        }
        Command::Verify { inputs, trial } => {
            let how = VerifyOptions::from(trial);
            signals::set_on_interrupt(&how.interrupt)?;
            let report = progress::showing(detail, inputs.into(), |options| {
                oxtpack::verify(options, &how)
            })?;
            out.result(
                &report,
                &report.findings,
                summary::check(&report, "verified"),
            )
        }
        Command::Install {
            inputs,
            destdir,
            how,
        } => {
            let how = how.into();
            let done = progress::showing(detail, inputs.into(), |options| match &destdir {
                Some(destdir) => oxtpack::stage(options, destdir, &how),
                None => oxtpack::install(options, &how),
            })?;
            out.transaction(&done, &how)
        }
        Command::Depends { inputs, format } => {
            out.dependencies(&oxtpack::depends(&inputs.into(), format)?)
        }
        Command::Remove { names, office, how } => {
            let how = how.into();
            out.transaction(&oxtpack::remove(&office.root, &names, &how)?, &how)
        }
        Command::Status(inquiry) => {
            let options = StatusOptions::from(inquiry);
            if let Some(how) = &options.start {
                signals::set_on_interrupt(&how.interrupt)?;
            }
            let status = oxtpack::status_with(&options)?;
            out.result(&status, &status.findings, status::text(&status))
        }
        Command::Settings {
            words,
            office,
            profile,
        } => {
            let mut options = SettingsOptions::default();
            (options.words, options.office, options.all) = (words, office, verbose);
            options.profile =
                profile.map(|given| given.map_or(ProfileChoice::Own, ProfileChoice::At));
            let found = oxtpack::settings(&options)?;
            out.result(&found, &[], settings::text(&found, &options))
        }
        Command::Sync {
            office,
            state,
            force,
            dry_run,
        } => {
            let mut options = oxtpack::sync::Options::default();
            (options.force, options.dry_run) = (force, dry_run);
            out.sync(oxtpack::sync::detect(&office.root, &state, &options)?)
        }
        Command::Inspect { input, locale } => {
            let found = oxtpack::inspect(&input, locale.as_deref())?;
            out.result(&found, &found.findings, summary::inspection(&found))
        }
        Command::Explain { markdown: true, .. } => print(&explain::markdown()),
        Command::Explain { rule, .. } => {
            let rules = explain::select(rule.as_deref())?;
            let document = serde_json::json!({ "rules": rules });
            print(&out.choose(&document, explain::text(&rules))?)
        }
        Command::Init { inputs } => {
            let path = oxtpack::init(&inputs)?;
            let text = format!(
                "Wrote {}. Read it, then run `oxtpack build`.\n",
                path.shown()
            );
            out.result(&serde_json::json!({ "config": path }), &[], text)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "oxtpack", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
        Command::Man { folder } => man::run(folder.as_deref()),
    }
}

struct Printer {
    json: bool,
    detail: Detail,
}

impl Printer {
    fn result(
        &self,
        result: &impl Serialize,
        findings: &[Finding],
        mut summary: String,
    ) -> Result<Verdict> {
        let has = |severity| findings.iter().any(|finding| finding.severity == severity);
        if !self.json {
            findings::print(findings, self.detail);
        }
        if has(Severity::Note) && self.detail == Detail::Folded {
            summary += "--verbose shows the notes.\n";
        }
        print(&self.choose(result, self.unless_quiet(summary))?)?;
        Ok(if has(Severity::Error) {
            Verdict::Refused
        } else {
            Verdict::Done
        })
    }

    /// Warnings are about what would not work, which is `check`'s subject.
    fn audit(&self, audit: &oxtpack::Audit) -> Result<Verdict> {
        let is_shown =
            |finding: &&Finding| self.detail == Detail::All || finding.severity == Severity::Error;
        let shown = Vec::from_iter(audit.findings.iter().filter(is_shown).cloned());
        self.result(audit, &shown, audit::text(audit))
    }

    /// A recipe takes the output as it is, so it holds the line and nothing else.
    fn dependencies(&self, found: &oxtpack::Dependencies) -> Result<Verdict> {
        if !self.json {
            findings::print(&found.findings, self.detail);
        }
        let line = found.line.as_ref().map(|line| format!("{line}\n"));
        let verdict = line.as_ref().map_or(Verdict::Refused, |_| Verdict::Done);
        print(&self.choose(found, line.unwrap_or_default())?)?;
        Ok(verdict)
    }

    fn transaction(&self, done: &Transaction, how: &InstallOptions) -> Result<Verdict> {
        let printed = self.result(done, &done.report.findings, summary::transaction(done, how));
        if how.dry_run || done.report.has_errors() {
            printed
        } else {
            Ok(done_even_if(printed))
        }
    }

    /// The changes are stored only once they are printed, so that a closed pipe loses none.
    fn sync(&self, pending: oxtpack::sync::Pending) -> Result<Verdict> {
        let changes = pending.changes();
        if self.detail != Detail::Errors {
            for warning in &changes.warnings {
                findings::print_warning(warning);
            }
        }
        write_out(&self.choose(changes, self.unless_quiet(summary::sync(changes)))?)
            .context("cannot print the changes, so they are not stored")?;
        pending.commit()?;
        Ok(Verdict::Done)
    }

    fn unless_quiet(&self, summary: String) -> String {
        match self.detail {
            Detail::Errors => String::new(),
            _ => summary,
        }
    }

    fn choose(&self, result: &impl Serialize, summary: String) -> Result<String> {
        #[derive(Serialize)]
        struct Document<T> {
            schema: u32,
            #[serde(flatten)]
            result: T,
        }
        Ok(match self.json {
            true => text::printable_json(&serde_json::to_string_pretty(&Document {
                schema: 1,
                result,
            })?),
            false => summary,
        })
    }
}

/// Once a change is made, the status must say so: any other means that all is as it was.
fn done_even_if(printed: Result<Verdict>) -> Verdict {
    if let Err(error) = printed {
        findings::print_warning(&format!("the work is done, but {error:#}"));
    }
    Verdict::Done
}

fn write_out(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}

/// A reader that has stopped listening changes nothing about the outcome.
fn print(text: &str) -> Result<Verdict> {
    match write_out(text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot print the result")
        }
        _ => Ok(Verdict::Done),
    }
}
