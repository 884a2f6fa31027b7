//! Icon themes: zips on the `Iconset` path.

use super::super::resolver::Resolver;
use super::package::{self, Fault, fault};
use super::{File, report};
use crate::check::Checker;
use crate::diagnostic::{Meter, Rule};
use crate::extension::declared::paths::Content;
use crate::source::file_name;

pub(crate) const BROKEN_ICON_THEME: &Rule = &Rule {
    name: "broken-icon-theme",
    summary: "An icon theme is not named `images_<name>.zip`, is not on the `Iconset` path, is damaged, or was zipped from one folder too high.",
    effect: "the theme is not offered, or shows none of its icons",
    fix: "put `images_<name>.zip`, with `cmd/` and the other folders at its top, into a folder on the `Iconset` path",
    ..Rule::WARNING
};

/// Those in which the office seeks icons.
const FOLDERS: &str = "avmedia chart2 cmd dbaccess desktop extensions formula fpicker framework \
    reportdesign res sc sd sfx2 starmath svtools svx sw vcl wizards xmlsecurity";

fn theme_name(path: &str) -> Option<&str> {
    file_name(path)
        .strip_prefix("images_")?
        .strip_suffix(".zip")
}

pub(super) fn check(checker: &mut Checker, file: File) {
    let Some(name) = theme_name(file.path) else {
        report(
            checker,
            BROKEN_ICON_THEME,
            file.path,
            "is not named `images_<name>.zip`",
        );
        return;
    };
    file.claim(checker, "icon theme", name);
    if let Err(Fault::Seen(fault)) = structure(file.bytes, checker.meter(file.path)) {
        report(checker, BROKEN_ICON_THEME, file.path, &fault);
    }
}

fn structure(bytes: Vec<u8>, meter: Meter) -> Result<(), Fault> {
    let archive = package::unzip(bytes, meter)?;
    let is_found = |name: &str| {
        let top = name.split_once('/').map(|(top, _)| top);
        FOLDERS.split(' ').any(|folder| Some(folder) == top)
    };
    if archive.names().any(is_found) {
        return Ok(());
    }
    match archive.names().find_map(|name| name.split_once("/cmd/")) {
        Some((folder, _)) => fault(format!(
            "was zipped from too high: all of it lies in `{folder}/`"
        )),
        None => fault("has no folder of the office's icons, such as `cmd/`"),
    }
}

/// A theme that nothing leads to. Where a path is given, its own finding names the cause.
pub(super) fn off_the_path(resolver: &mut Resolver) {
    let mut paths = resolver.declared.paths.iter();
    if paths.any(|path| matches!(path.content, None | Some(Content::Iconset))) {
        return;
    }
    for (path, _) in resolver.checker.tree.files() {
        let is_theme = |bytes| structure(bytes, resolver.checker.meter(path)).is_ok();
        if theme_name(path).is_some()
            && !resolver.code_may_name("images_")
            && resolver.checker.tree.read(path).is_some_and(is_theme)
        {
            report(
                resolver.checker,
                BROKEN_ICON_THEME,
                path,
                "is not on the `Iconset` path",
            );
        }
    }
}
