//! From an input to a checked extension, with the changes to its copy that the user asked for.

mod wanted;

use std::mem;

use super::{Findings, Rule, Severity, Verdict, installing, judge, report_faults};
use crate::base::error::Result;
use crate::base::names::MANIFEST;
use crate::config::{Input, Pattern};
use crate::extension::version::Version;
use crate::extension::{Extension, amend};
use crate::source::{self, EntryPath, FaultKind, Listing, OwnFiles, Selected, Selection, Tree};
use crate::target::Target;

pub const RULES: &[&Rule] = &[UNUSED_SETTING, CONFLICTING_SETTINGS];

/// An input that was read, repaired as asked, and judged by itself.
pub struct Checked<'a> {
    pub input: &'a Input,
    pub extension: Extension,
    /// What differs between the source and this copy.
    pub repairs: Vec<String>,
    /// Its version without the `revision`.
    pub upstream_version: Option<Version>,
    pub verdict: Verdict,
}

/// Lists an input. Of a folder, that leaves out what nobody meant to package.
pub fn open(input: &Input, own: &OwnFiles) -> Result<Listing> {
    let mut selection = Selection {
        own: own.clone(),
        wanted: input.settings.include.iter().cloned().collect(),
    };
    let mut listing = source::open(&input.path, Some(&selection))?;
    // A file that is taken for being named can name others.
    while let Some(tree) = &listing.tree
        && !listing.selected.left_out.is_empty()
    {
        let extension = Extension::read(input.path.clone(), tree.clone());
        let named = wanted::of(&extension, &listing.selected);
        if named.is_subset(&selection.wanted) {
            break;
        }
        selection.wanted.extend(named);
        listing = source::open(&input.path, Some(&selection))?;
    }
    if let Some(pin) = &input.settings.sha256 {
        listing
            .faults
            .splice(..0, source::check_pin(&input.path, pin)?);
    }
    Ok(listing)
}

impl<'a> Checked<'a> {
    /// The error says why the input cannot be read at all.
    pub fn new(input: &'a Input, listing: Listing, target: &Target) -> Result<Self, Findings> {
        let mut editor = Editor {
            input,
            repairs: Vec::new(),
            findings: Findings::default(),
        };
        installing::check(&input.path, &listing, &mut editor.findings);
        let Some(mut tree) = editor.prepare(listing) else {
            return Err(editor.findings);
        };
        let unrevised = editor.revise(&mut tree);
        let mut extension = Extension::read(input.path.clone(), tree);
        let upstream_version = unrevised.or_else(|| extension.version().cloned());
        editor.check_settings(&extension, upstream_version.as_ref());
        let mut verdict = judge(&extension, target);
        extension.tree.drop_index();
        verdict.findings.append(editor.findings);
        Ok(Self {
            input,
            extension,
            repairs: editor.repairs,
            upstream_version,
            verdict,
        })
    }
}

/// Applies an input's settings to its tree, and notes what came of each.
struct Editor<'a> {
    input: &'a Input,
    repairs: Vec<String>,
    findings: Findings,
}

impl Editor<'_> {
    fn prepare(&mut self, mut listing: Listing) -> Option<Tree> {
        let settings = &self.input.settings;
        let selected = mem::take(&mut listing.selected);
        let mut tree = self.accept(listing)?;
        self.account_for(&selected, &tree);
        if settings.repairs() {
            self.leave_out(&mut tree, "litter", |path| amend::is_litter(path));
            if let Some(folder) = amend::wrapping_folder(&tree) {
                self.repairs.push(format!("unwrapped the folder {folder}"));
                tree = self.accept(tree.subtree(folder))?;
            }
        }
        for pattern in &settings.exclude {
            let is_gone = |(path, _): &(String, _)| pattern.names(path) || pattern.leads_into(path);
            if !self.leave_out(&mut tree, "excluded", |path| pattern.matches(path))
                && !selected.left_out.iter().any(is_gone)
            {
                self.report_unused("exclude", pattern, Severity::Note);
            }
        }
        let faults = tree.copy_links();
        let is_too_large = faults
            .iter()
            .any(|fault| fault.kind == FaultKind::PastLimit);
        report_faults(&self.input.path, faults, &mut self.findings);
        tree.forget_meaningless_x_bits();
        if amend::wrapping_folder(&tree).is_none() {
            self.complete(&mut tree);
        }
        (!is_too_large).then_some(tree)
    }

    fn accept(&mut self, listing: Listing) -> Option<Tree> {
        report_faults(&self.input.path, listing.faults, &mut self.findings);
        listing.tree
    }

    /// Lists what was left out of a folder, and reports each `include` that kept nothing in.
    fn account_for(&mut self, selected: &Selected, tree: &Tree) {
        let remark = |(path, why): &(String, _)| format!("left out {path} ({why})");
        self.repairs.extend(selected.left_out.iter().map(remark));
        for pattern in &self.input.settings.include {
            let spares = |path: &String| pattern.names(path) || pattern.leads_into(path);
            let text = pattern.as_str();
            let cause = if !self.input.path.is_dir() {
                "has no effect on a zip, which is packaged whole"
            } else if !tree.entries().any(|(path, _)| pattern.matches(path)) {
                "matches nothing that can be packaged"
            } else if !selected.spared.iter().any(spares) {
                "matches only what is packaged without it"
            } else {
                continue;
            };
            let message = format!("`{text}` in `include` {cause}");
            self.findings.add(UNUSED_SETTING, &self.input.path, message);
        }
    }

    /// Returns whether anything matched.
    fn leave_out(
        &mut self,
        tree: &mut Tree,
        why: &str,
        matches: impl Fn(&EntryPath) -> bool,
    ) -> bool {
        let removed = tree.remove(matches);
        let remark = |path| format!("left out {path} ({why})");
        self.repairs.extend(removed.iter().map(remark));
        !removed.is_empty()
    }

    fn complete(&mut self, tree: &mut Tree) {
        let settings = &self.input.settings;
        if settings.repairs()
            && let Some(manifest) = amend::missing_manifest(tree)
        {
            tree.put(MANIFEST, manifest.into_bytes());
            self.repairs.push(format!("generated {MANIFEST}"));
        }
        for (what, given) in [
            ("version", &settings.version),
            ("identifier", &settings.identifier),
        ] {
            if let Some(value) = given.as_deref()
                && amend::supply(tree, what, value)
            {
                self.repairs.push(format!("supplied the {what} {value}"));
            }
        }
    }

    /// Returns the version that it replaced. One that is missing is reported by the checks.
    fn revise(&mut self, tree: &mut Tree) -> Option<Version> {
        let revision = self.input.settings.revision.as_ref()?.number();
        if revision == 1 {
            return None;
        }
        let upstream = amend::revise(tree, revision)?;
        let suffix = upstream.revision_suffix(revision);
        self.repairs.push(format!(
            "raised the version {upstream} to {upstream}{suffix} (revision {revision})"
        ));
        Some(upstream)
    }
}

pub const UNUSED_SETTING: &Rule = &Rule {
    name: "unused-setting",
    summary: "An `executables` pattern matches no file, an `include` pattern adds nothing, or the config gives an `identifier` or `version` that differs from the extension's own. In a build, no format uses an option, a relation names a package of the same build, or the previous release lacks a target. An `exclude` pattern that matches nothing is a note.",
    effect: "the setting has no effect",
    fix: "correct the setting or remove it",
    ..Rule::WARNING
};

pub const CONFLICTING_SETTINGS: &Rule = &Rule {
    name: "conflicting-settings",
    summary: "The preset is for the other kind of package, and no `prefix` replaces its paths. Or one table keeps an extension off a target, and a glob in another gives it to all.",
    effect: "the package is not what one of the two settings asks for",
    fix: "change one of the two settings",
    ..Rule::ERROR
};

impl Editor<'_> {
    fn check_settings(&mut self, extension: &Extension, own_version: Option<&Version>) {
        let settings = &self.input.settings;
        for pattern in &settings.executables {
            if !(extension.tree.files()).any(|(path, _)| pattern.matches(path)) {
                self.report_unused("executables", pattern, Severity::Warning);
            }
        }
        let own_version = own_version.map(Version::as_str);
        for (what, given, own) in [
            ("identifier", &settings.identifier, extension.identifier()),
            ("version", &settings.version, own_version),
        ] {
            if let (Some(given), Some(own)) = (given.as_deref(), own)
                && given != own
            {
                let message = format!(
                    "the config gives the {what} `{given}`, and the extension keeps its own, `{own}`"
                );
                self.findings.add(UNUSED_SETTING, &self.input.path, message);
            }
        }
    }

    fn report_unused(&mut self, key: &str, pattern: &Pattern, severity: Severity) {
        let message = format!("`{}` in `{key}` matches nothing", pattern.as_str());
        self.findings
            .add(UNUSED_SETTING, &self.input.path, message)
            .severity(severity);
    }
}
