//! The kinds of name that a fault, which another rule reports, may have cost an extension.

use std::collections::HashSet;

use crate::check::components::Code;
use crate::check::{Checker, Offered};
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;

const SETTINGS: &[Offered] = &[Offered::Setting, Offered::Protocol];

/// `faulty` are the files in which other rules have found a fault.
pub fn kinds(checker: &Checker, code: &[Code], faulty: &HashSet<String>) -> HashSet<Offered> {
    let is_there =
        |item: &Item| (item.path.as_ref()).is_some_and(|path| checker.tree.contains(path));
    let items = checker.extension.items().iter();
    let missing = items.filter(|item| !is_there(item));
    // The rules for code that is read say themselves what it offers.
    let read = HashSet::<&String>::from_iter(code.iter().map(|code| &code.path));
    let unread = faulty.iter().filter(|path| !read.contains(path));
    let by_entry = missing.flat_map(|item| with_entry(item.kind));
    let by_file = unread.flat_map(|path| with_file(path));
    by_entry.chain(by_file).copied().collect()
}

fn with_entry(kind: Kind) -> &'static [Offered] {
    match kind {
        Kind::ConfigurationData => SETTINGS,
        Kind::BasicLibrary => &[Offered::Macro],
        Kind::RdbTypes | Kind::JavaTypes => &[Offered::Type],
        Kind::Components | Kind::NativeComponent | Kind::JavaComponent | Kind::PythonComponent => {
            &[Offered::Service]
        }
        _ => &[],
    }
}

fn with_file(path: &str) -> &'static [Offered] {
    match path.rsplit('.').next().unwrap_or_default() {
        "xcu" => SETTINGS,
        "xlb" => &[Offered::Macro],
        "rdb" => &[Offered::Type],
        "components" | "py" | "jar" | "so" | "dll" | "dylib" => &[Offered::Service],
        // The manifest: an entry that is skipped, or for another platform.
        "xml" if path.starts_with("META-INF/") => &[
            Offered::Service,
            Offered::Macro,
            Offered::Type,
            Offered::Protocol,
        ],
        _ => &[],
    }
}
