//! Lays the files of a folder over those of the packaged copy.

use std::collections::BTreeMap;
use std::iter::successors;
use std::path::Path;

use super::{Editor, Recipe, UNUSED_SETTING};
use crate::base::error::{Error, Result};
use crate::base::litter::is_litter;
use crate::base::shown::Shown;
use crate::diagnostic::Rule;
use crate::source::{self, File, Listing, OwnFiles, Selection, Tree, parent, report_faults};

/// Each file of an overlay, and the SHA-256 of the source's own file there, if it has one.
pub(crate) type Covered = BTreeMap<String, Option<String>>;

pub(crate) const BROKEN_OVERLAY: &Rule = &Rule {
    name: "broken-overlay",
    summary: "An `overlay` has no file to package. Or it has a file where the source has a folder, or the reverse, or a name that differs from the source's only in letter case.",
    effect: "the packaged copy would not have the change",
    fix: "give each file in the overlay the path that it has in the extension, or `exclude` what is in its way",
    ..Rule::BINDING
};

/// Lists the overlay, if there is one, without what nobody meant to package.
pub(crate) fn open(recipe: Recipe, own: &OwnFiles) -> Result<Option<Listing>> {
    let Some(folder) = recipe.overlay else {
        return Ok(None);
    };
    if folder.metadata().is_ok_and(|it| !it.is_dir()) || folder.try_exists().is_ok_and(|it| !it) {
        let (folder, source) = (folder.shown(), recipe.source.shown());
        return Err(Error::usage(
            format!("there is no folder `{folder}`, which is the overlay of {source}"),
            "correct `overlay`: it names a folder, relative to the config file",
        ));
    }
    let selection = Selection {
        own: own.clone(),
        ..Selection::default()
    };
    source::open(folder, Some(&selection)).map(Some)
}

impl Editor<'_> {
    pub(super) fn lay_over(&mut self, tree: &mut Tree, folder: &Path, listing: Listing) {
        let source = self.recipe.source;
        report_faults(folder, listing.faults, self.findings);
        let Some(mut overlay) = listing.tree else {
            return;
        };
        if self.recipe.repairs {
            self.leave_out(&mut overlay, "litter in the overlay", |it| is_litter(it));
        }
        report_faults(folder, overlay.copy_links(), self.findings);
        overlay.forget_meaningless_x_bits();
        if overlay.files().next().is_none() {
            let message = format!("the overlay `{}` has no file to package", folder.shown());
            (self.findings.add(BROKEN_OVERLAY, source, message))
                .help("put the files into it, or remove `overlay`");
        }
        let mut fitting = Vec::new();
        for (path, file) in overlay.files() {
            match obstacle(tree, path) {
                Some(cause) => {
                    let message = format!("the overlay has `{path}`, and {cause}");
                    self.findings.add(BROKEN_OVERLAY, source, message);
                }
                None => fitting.push((path, file)),
            }
        }
        for (path, file) in fitting {
            let own = tree.file(path);
            let digest = own.map(digest_of);
            if own.is_some_and(|own| own.size == file.size) && digest == Some(digest_of(file)) {
                let message = format!("the overlay's `{path}` is the same as the source's");
                (self.findings.add(UNUSED_SETTING, source, message))
                    .help("take the file out of the overlay");
            }
            let verb = own.map_or("added", |_| "replaced");
            self.repairs.push(format!("{verb} {path} (overlay)"));
            let mut file = file.clone();
            // A program stays one, even if the overlay comes from a system without modes.
            file.x_bit = file.x_bit.max(own.and_then(|own| own.x_bit));
            tree.put_file(path, file);
            self.covered.insert(path.to_string(), digest);
        }
    }
}

/// Empty for a damaged file, which an overlay may be there to mend.
fn digest_of(file: &File) -> String {
    source::sha256_if_sound(file).map_or(String::new(), hex::encode)
}

/// What the source has in the way of a file.
fn obstacle(tree: &Tree, path: &str) -> Option<String> {
    let upwards = successors(Some(path), |it| Some(parent(it)));
    upwards.take_while(|it| !it.is_empty()).find_map(|place| {
        if !tree.contains(place) {
            let other = tree.find_ignoring_case(place)?;
            return Some(format!("the source spells `{place}` as `{other}`"));
        }
        match (tree.file(place).is_some(), place == path) {
            (true, false) => Some(format!("`{place}` is a file in the source")),
            (false, true) => Some("that is a folder in the source".into()),
            _ => None,
        }
    })
}
