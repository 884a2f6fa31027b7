//! Extensions that were added or removed.

use oxtpack::sync::{Changes, Extension};

use crate::cli::text::table;

pub fn labelled(label: &str, extensions: &[Extension]) -> Vec<[String; 4]> {
    let row = |extension: &Extension| {
        [
            label,
            &extension.directory,
            &extension.identifier,
            &extension.version,
        ]
        .map(str::to_owned)
    };
    extensions.iter().map(row).collect()
}

pub fn difference(added: &[Extension], removed: &[Extension]) -> Vec<[String; 4]> {
    [labelled("removed", removed), labelled("added", added)].concat()
}

pub fn sync(changes: &Changes) -> String {
    match changes.restart {
        true => table(difference(&changes.added, &changes.removed)) + "The office must restart.\n",
        false => "Nothing changed.\n".into(),
    }
}
