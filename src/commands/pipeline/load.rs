//! Opens one input, and makes the changes to its copy that the user asked for.

use std::path::Path;

use crate::base::error::Result;
use crate::base::layout::MANIFEST;
use crate::check::{Findings, Severity, rules};
use crate::config::Input;
use crate::config::values::Pattern;
use crate::extension::{Extension, amend};
use crate::plan;
use crate::source::{self, EntryPath, FaultKind, Listing, Tree};

pub struct Loaded<'a> {
    pub input: &'a Input,
    /// `None` if the input cannot be read at all.
    pub extension: Option<Extension>,
    pub findings: Findings,
    pub repairs: Vec<String>,
    pub trusts_x_bits: bool,
}

/// `out` is the canonical output folder, which is never part of an input.
pub fn load<'a>(input: &'a Input, repair: bool, out: Option<&Path>) -> Result<Loaded<'a>> {
    let mut loaded = Loaded {
        input,
        extension: None,
        findings: Findings::default(),
        repairs: Vec::new(),
        trusts_x_bits: false,
    };
    let listing = source::open(&input.path, out)?;
    loaded.check_pin()?;
    let repair = repair || input.settings.repair == Some(true);
    if let Some(tree) = loaded.prepare(listing, repair) {
        let extension = Extension::read(input.path.clone(), tree);
        loaded.check_settings(&extension);
        loaded.extension = Some(extension);
    }
    Ok(loaded)
}

impl Loaded<'_> {
    fn check_pin(&mut self) -> Result<()> {
        let (path, Some(pin)) = (&self.input.path, &self.input.settings.sha256) else {
            return Ok(());
        };
        let message = match path
            .is_file()
            .then(|| source::sha256_of(path))
            .transpose()?
        {
            Some(actual) if actual.eq_ignore_ascii_case(pin) => return Ok(()),
            Some(actual) => format!("its SHA-256 is {actual}, and the config pins {}", &**pin),
            None => "`sha256` pins a file, and this is a folder".to_owned(),
        };
        self.findings.add(rules::CHECKSUM_MISMATCH, path, message);
        Ok(())
    }

    fn accept(&mut self, listing: Listing) -> Option<Tree> {
        self.findings.add_faults(&self.input.path, listing.faults);
        listing.tree
    }

    fn prepare(&mut self, listing: Listing, repair: bool) -> Option<Tree> {
        let settings = &self.input.settings;
        let mut tree = self.accept(listing)?;
        if repair {
            self.leave_out(&mut tree, "litter", |path| amend::is_litter(path));
            if let Some(folder) = amend::wrapping_folder(&tree) {
                self.repairs.push(format!("unwrapped the folder {folder}"));
                tree = self.accept(tree.subtree(folder))?;
            }
        }
        for pattern in &settings.exclude {
            if !self.leave_out(&mut tree, "excluded", |path| pattern.matches(path)) {
                self.unused("exclude", pattern, Severity::Note);
            }
        }
        let faults = tree.copy_links();
        let is_too_large = faults
            .iter()
            .any(|fault| fault.kind == FaultKind::PastLimit);
        self.findings.add_faults(&self.input.path, faults);
        self.trusts_x_bits = plan::x_bits_mean_something(&tree);
        if amend::wrapping_folder(&tree).is_none() {
            self.complete(&mut tree, repair);
        }
        (!is_too_large).then_some(tree)
    }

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

    fn complete(&mut self, tree: &mut Tree, repair: bool) {
        if repair && let Some(manifest) = amend::missing_manifest(tree) {
            tree.put(MANIFEST, manifest.into_bytes());
            self.repairs.push(format!("generated {MANIFEST}"));
        }
        let settings = &self.input.settings;
        for (what, value) in [
            ("version", &settings.version),
            ("identifier", &settings.identifier),
        ] {
            if let Some(value) = value.as_deref().filter(|it| amend::supply(tree, what, it)) {
                self.repairs.push(format!("supplied the {what} {value}"));
            }
        }
    }

    fn check_settings(&mut self, extension: &Extension) {
        let settings = &self.input.settings;
        for pattern in &settings.executables {
            if !(extension.tree.files()).any(|(path, _)| pattern.matches(path)) {
                self.unused("executables", pattern, Severity::Warning);
            }
        }
        for (what, given, own) in [
            ("identifier", &settings.identifier, extension.identifier()),
            (
                "version",
                &settings.version,
                extension.version().map(|it| it.as_str()),
            ),
        ] {
            if let (Some(given), Some(own)) = (given.as_deref(), own)
                && given != own
            {
                let message = format!(
                    "the config gives the {what} `{given}`, and the extension keeps its own, `{own}`"
                );
                self.findings
                    .add(rules::UNUSED_SETTING, &self.input.path, message);
            }
        }
    }

    fn unused(&mut self, key: &str, pattern: &Pattern, severity: Severity) {
        let message = format!("`{}` in `{key}` matches nothing", pattern.as_str());
        let finding = self
            .findings
            .add(rules::UNUSED_SETTING, &self.input.path, message);
        finding.severity(severity);
    }
}
