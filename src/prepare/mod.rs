//! Makes the copy of an input that is packaged. Sources are never changed.

pub(crate) mod adapt;
pub(crate) mod amend;
mod descriptors;
mod job;
mod legacy;
pub(crate) mod made;
pub(crate) mod manifest;
pub(crate) mod overlay;
pub(crate) mod supersede;
mod wanted;

use std::mem;
use std::path::Path;

use crate::base::error::Result;
use crate::base::litter::is_litter;
use crate::base::names::MANIFEST;
use crate::diagnostic::{Findings, Harm, LIMIT_EXCEEDED, Rule};
use crate::extension::Extension;
use crate::extension::version::Version;
use crate::source::{
    self, EntryPath, Listing, OwnFiles, Pattern, Selected, Selection, Tree, report_faults,
};

/// What the user asks of one input's copy.
#[derive(Clone, Copy)]
pub(crate) struct Recipe<'a> {
    pub source: &'a Path,
    pub sha256: Option<&'a str>,
    pub include: &'a [Pattern],
    pub exclude: &'a [Pattern],
    pub executables: &'a [Pattern],
    pub repairs: bool,
    /// Whether what bundling would break is made to work.
    pub adapts: bool,
    pub identifier: Option<&'a str>,
    pub version: Option<&'a str>,
    pub revision: u32,
    /// A folder whose files replace or join its own.
    pub overlay: Option<&'a Path>,
}

pub(crate) struct Prepared {
    pub extension: Extension,
    /// What lies in a folder and is no part of the extension, in words.
    pub left_out: Vec<String>,
    /// What else differs between the source and this copy.
    pub repairs: Vec<String>,
    /// What was changed for bundling, in words, and the manifest before that.
    pub adaptation: Option<(String, Vec<u8>)>,
    /// Its version without the `revision`.
    pub upstream_version: Option<Version>,
    pub covered: overlay::Covered,
}

/// Lists an input. Of a folder, that leaves out what nobody meant to package.
pub(crate) fn open(recipe: Recipe, own: &OwnFiles) -> Result<Listing> {
    let mut selection = Selection {
        own: own.clone(),
        wanted: recipe.include.iter().cloned().collect(),
    };
    let mut listing = source::open(recipe.source, Some(&selection))?;
    // A file that is taken for being named can name others.
    while let Some(tree) = &listing.tree
        && !listing.selected.left_out.is_empty()
    {
        let extension = Extension::read(recipe.source.to_owned(), tree.clone());
        let named = wanted::of(&extension, &listing.selected);
        if named.is_subset(&selection.wanted) {
            break;
        }
        selection.wanted.extend(named);
        listing = source::open(recipe.source, Some(&selection))?;
    }
    if let Some(pin) = recipe.sha256 {
        listing
            .faults
            .splice(..0, source::check_pin(recipe.source, pin)?);
    }
    Ok(listing)
}

/// `None` if the input cannot be read at all.
pub(crate) fn copy(
    recipe: Recipe,
    listing: Listing,
    overlay: Option<Listing>,
    findings: &mut Findings,
) -> Option<Prepared> {
    let mut editor = Editor {
        recipe,
        repairs: Vec::new(),
        covered: overlay::Covered::new(),
        findings,
    };
    let remark = |(path, why): &(String, _)| format!("left out {path} ({why})");
    let mut left_out = Vec::from_iter(listing.selected.left_out.iter().map(remark));
    let of_overlay = overlay.iter().flat_map(|it| &it.selected.left_out);
    left_out.extend(of_overlay.map(|(path, why)| format!("left out the overlay's {path} ({why})")));
    let mut tree = editor.prepare(listing, overlay)?;
    let unrevised = editor.revise(&mut tree);
    let mut extension = Extension::read(recipe.source.to_owned(), tree);
    let adaptation = (recipe.adapts)
        .then(|| adapt::python_macros(&mut extension, recipe.repairs))
        .flatten();
    let upstream_version = unrevised.or_else(|| extension.version().cloned());
    editor.check_settings(&extension, upstream_version.as_ref());
    Some(Prepared {
        extension,
        left_out,
        repairs: editor.repairs,
        adaptation,
        upstream_version,
        covered: editor.covered,
    })
}

/// Follows a recipe, and notes what came of each part.
struct Editor<'a> {
    recipe: Recipe<'a>,
    repairs: Vec<String>,
    covered: overlay::Covered,
    findings: &'a mut Findings,
}

impl Editor<'_> {
    fn prepare(&mut self, mut listing: Listing, overlay: Option<Listing>) -> Option<Tree> {
        let recipe = self.recipe;
        let selected = mem::take(&mut listing.selected);
        let mut tree = self.accept(listing)?;
        self.account_for(&selected, &tree);
        if recipe.repairs {
            self.leave_out(&mut tree, "litter", |path| is_litter(path));
            if let Some(folder) = amend::wrapping_folder(&tree) {
                self.repairs.push(format!("unwrapped the folder {folder}"));
                tree = self.accept(tree.subtree(folder))?;
            }
        }
        for pattern in recipe.exclude {
            let is_gone = |(path, _): &(String, _)| pattern.names(path) || pattern.leads_into(path);
            if !self.leave_out(&mut tree, "excluded", |path| pattern.matches(path))
                && !selected.left_out.iter().any(is_gone)
            {
                self.report_unused("exclude", pattern, Harm::Nil);
            }
        }
        let faults = tree.copy_links();
        let is_too_large = faults.iter().any(|fault| fault.rule == LIMIT_EXCEEDED);
        report_faults(self.recipe.source, faults, self.findings);
        tree.forget_meaningless_x_bits();
        if let Some((folder, overlay)) = recipe.overlay.zip(overlay) {
            self.lay_over(&mut tree, folder, overlay);
        }
        if amend::wrapping_folder(&tree).is_none() {
            self.complete(&mut tree);
        }
        (!is_too_large).then_some(tree)
    }

    fn accept(&mut self, listing: Listing) -> Option<Tree> {
        report_faults(self.recipe.source, listing.faults, self.findings);
        listing.tree
    }

    /// Reports each `include` that kept nothing in.
    fn account_for(&mut self, selected: &Selected, tree: &Tree) {
        for pattern in self.recipe.include {
            let spares = |path: &String| pattern.names(path) || pattern.leads_into(path);
            let text = pattern.as_str();
            let cause = if !self.recipe.source.is_dir() {
                "has no effect on a zip, which is packaged whole"
            } else if !tree.entries().any(|(path, _)| pattern.matches(path)) {
                "matches nothing that can be packaged"
            } else if !selected.spared.iter().any(spares) {
                "matches only what is packaged without it"
            } else {
                continue;
            };
            let message = format!("`{text}` in `include` {cause}");
            self.findings
                .add(UNUSED_SETTING, self.recipe.source, message);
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
        let recipe = self.recipe;
        if recipe.repairs
            && let Some(manifest) = amend::missing_manifest(tree)
        {
            tree.put(MANIFEST, manifest.into_bytes());
            self.repairs.push(format!("generated {MANIFEST}"));
        }
        for (what, given) in [
            ("version", recipe.version),
            ("identifier", recipe.identifier),
        ] {
            if let Some(value) = given
                && amend::supply(tree, what, value)
            {
                self.repairs.push(format!("supplied the {what} {value}"));
            }
        }
    }

    /// Returns the version that it replaced. One that is missing is reported by the checks.
    fn revise(&mut self, tree: &mut Tree) -> Option<Version> {
        let revision = self.recipe.revision;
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

pub(crate) const UNUSED_SETTING: &Rule = &Rule {
    name: "unused-setting",
    summary: "An `executables` pattern matches no file, an `include` pattern adds nothing, or the config gives an `identifier` or `version` that differs from the extension's own. A file of an `overlay` equals the source's, or `supersede` cannot work for this extension or office. In a build, no format uses an option, a relation names a package of the same build, or the previous release lacks a target. An `exclude` pattern that matches nothing is a note.",
    effect: "the setting has no effect",
    fix: "correct the setting or remove it",
    ..Rule::WARNING
};

impl Editor<'_> {
    fn check_settings(&mut self, extension: &Extension, own_version: Option<&Version>) {
        let recipe = self.recipe;
        for pattern in recipe.executables {
            if !(extension.tree.files()).any(|(path, _)| pattern.matches(path)) {
                self.report_unused("executables", pattern, Harm::Partial);
            }
        }
        let own_version = own_version.map(Version::as_str);
        for (what, given, own) in [
            ("identifier", recipe.identifier, extension.identifier()),
            ("version", recipe.version, own_version),
        ] {
            if let (Some(given), Some(own)) = (given, own)
                && given != own
            {
                let message = format!(
                    "the config gives the {what} `{given}`, and the extension keeps its own, `{own}`"
                );
                self.findings
                    .add(UNUSED_SETTING, self.recipe.source, message);
            }
        }
    }

    fn report_unused(&mut self, key: &str, pattern: &Pattern, harm: Harm) {
        let message = format!("`{}` in `{key}` matches nothing", pattern.as_str());
        self.findings
            .add(UNUSED_SETTING, self.recipe.source, message)
            .harm(harm);
    }
}
