//! Which files of an extension speak of its licence.

use std::collections::{BTreeMap, HashSet};

use super::words::{is_in, is_number};
use crate::extension::{Extension, url};

/// Folders whose licence files are the extension's own.
const OWN_FOLDERS: &str =
    "registration license licenses licence licences legal description meta-inf doc docs";
const TEXT_SUFFIXES: &str = "txt md rst text";
/// Only HTML and RTF can be read here, but all may hold terms.
const DOCUMENT_SUFFIXES: &str = "html htm rtf odt pdf doc docx";
/// As in `COPYING.LESSER`.
const NAMING_SUFFIXES: &str = "lesser lib mit bsd apache apache2 gpl gpl2 gpl3 gplv2 gplv3 lgpl \
    lgplv3 mpl en de fr es it";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// It gives the terms of the extension.
    Own,
    /// It gives those of a part, such as a library or the icons.
    Part,
    /// A README or NOTICE: prose, which may mention terms.
    Remarks,
}

/// By their paths.
pub(crate) fn find(extension: &Extension) -> BTreeMap<String, Role> {
    let license = extension.described().and_then(|it| it.license.as_ref());
    let texts = license.iter().flat_map(|license| &license.texts.all);
    let declared =
        HashSet::<String>::from_iter(texts.filter_map(|it| url::resolve("", it.href.as_deref()?)));
    let roles = extension.tree.files().filter_map(|(path, _)| {
        let role = match declared.contains(&**path) {
            true => Role::Own,
            false => role_by_name(path)?,
        };
        Some((String::from(&**path), role))
    });
    roles.collect()
}

fn role_by_name(path: &str) -> Option<Role> {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let name = name.to_ascii_lowercase();
    let begins = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    let is_in_licenses = folder.eq_ignore_ascii_case("licenses");
    let is_license = is_in_licenses
        || ["licens", "licenc", "lizenz"]
            .iter()
            .any(|part| name.contains(part))
        || begins(&[
            "copying",
            "copyright",
            "eula",
            "gpl",
            "lgpl",
            "agpl",
            "mpl-",
            "mpl.",
        ]);
    if !is_license && !begins(&["readme", "notice"]) {
        return None;
    }
    let suffix = name.rsplit_once('.').map(|(_, suffix)| suffix);
    let is_text = suffix.is_none_or(|suffix| {
        is_in(TEXT_SUFFIXES, suffix) || is_in(NAMING_SUFFIXES, suffix) || is_number(suffix)
    });
    if !is_license {
        return is_text.then_some(Role::Remarks);
    }
    let is_own = folder.is_empty() || is_in(OWN_FOLDERS, &folder.to_ascii_lowercase());
    let is_document = suffix.is_some_and(|suffix| is_in(DOCUMENT_SUFFIXES, suffix));
    (is_text || is_document).then_some(if is_own { Role::Own } else { Role::Part })
}
