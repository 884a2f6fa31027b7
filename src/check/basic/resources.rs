//! The translated labels and the images of a dialog.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::check::Checker;
use crate::check::lookup::Suffixed;
use crate::diagnostic::{Harm, Rule};
use crate::extension::basic::dialog::Dialog;
use crate::extension::basic::strings;
use crate::extension::url;
use crate::source::{Tree, inside};

pub(crate) const MISSING_DIALOG_STRING: &Rule = &Rule {
    name: "missing-dialog-string",
    summary: "A label of a dialog is a key that its `.properties` files do not translate.",
    effect: "the label does not show its text",
    fix: "add the key to the `.properties` file of the default language",
    ..Rule::WARNING
};

/// The files `<base>_<language>.properties` in one folder.
pub(crate) struct Strings<'a> {
    prefix: String,
    files: &'a [&'a str],
    /// `None` if a file cannot be read.
    keys: OnceCell<Option<HashSet<String>>>,
}

impl<'a> Strings<'a> {
    pub(crate) fn new(properties: &'a Suffixed, folder: &str, base: &str) -> Self {
        let prefix = inside(folder, &format!("{base}_"));
        Self {
            files: properties.starting(&prefix),
            prefix,
            keys: OnceCell::new(),
        }
    }

    pub(crate) fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    fn read(&self, tree: &Tree) -> Option<HashSet<String>> {
        let mut keys = HashSet::new();
        for path in self.files {
            keys.extend(strings::keys(&tree.read_to_parse(path)?));
        }
        Some(keys)
    }

    pub(crate) fn require(&self, checker: &mut Checker, dialog: &Dialog) {
        if dialog.strings.is_empty() {
            return;
        }
        let Some(keys) = self.keys.get_or_init(|| self.read(checker.tree)) else {
            return;
        };
        let mut missing = dialog
            .strings
            .iter()
            .filter(|key| !keys.contains(&key.value));
        if let Some(first) = missing.next() {
            let mut message = format!("no `{}*.properties` has `{}`", self.prefix, first.value);
            if let more @ 1.. = missing.count() {
                message += &format!(", nor {more} more of this dialog's keys");
            }
            checker.report(MISSING_DIALOG_STRING, message).at(&first.at);
        }
    }
}

pub(crate) const MISSING_DIALOG_IMAGE: &Rule = &Rule {
    name: "missing-dialog-image",
    summary: "An image of a dialog is not in the extension. It is a note for a `file:` URL, which code often replaces.",
    effect: "the control shows no image",
    fix: "put the image into the extension, and name it as `vnd.sun.star.extension://<identifier>/<path>`",
    ..Rule::WARNING
};

pub(crate) fn images(checker: &mut Checker, dialog: &Dialog) {
    let (tree, identifier) = (checker.tree, checker.extension.identifier());
    for image in &dialog.images {
        let address = image.value.strip_prefix("vnd.sun.star.extension://");
        if let Some((owner, inner)) = address.and_then(|address| address.split_once('/')) {
            let is_there = url::resolve("", inner).is_some_and(|path| tree.file(&path).is_some());
            if identifier == Some(&url::decode(owner)) && !is_there {
                checker
                    .report_missing(MISSING_DIALOG_IMAGE, "", inner)
                    .at(&image.at);
            }
        }
    }
    let mut images = dialog.images.iter();
    if let Some(first) = images.find(|image| image.value.starts_with("file:")) {
        let message = format!("`{}` is a file on the author's machine", first.value);
        let finding = checker.report(MISSING_DIALOG_IMAGE, message);
        finding.at(&first.at).harm(Harm::Nil);
    }
}
