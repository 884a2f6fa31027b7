//! Each folder of `src/` uses only those above it in the table of `docs/architecture.md`.

use std::fs;
use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// From the top of the table down.
fn layers() -> Vec<String> {
    let page = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let folder = |row: &str| Some(row.strip_prefix("| `")?.split_once("/` |")?.0.to_owned());
    page.lines().filter_map(folder).collect()
}

/// Each file of a folder, as its path inside `src/` and its code without comments.
fn sources(layer: &str) -> Vec<(String, String)> {
    let src = Path::new(ROOT).join("src");
    let files = walkdir::WalkDir::new(src.join(layer))
        .into_iter()
        .map(Result::unwrap);
    let read = |file: walkdir::DirEntry| {
        let text = fs::read_to_string(file.path()).ok()?;
        let code = text
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        let path = file
            .path()
            .strip_prefix(&src)
            .unwrap()
            .display()
            .to_string();
        Some((path, Vec::from_iter(code).join("\n")))
    };
    files.filter_map(read).collect()
}

/// What a file names at the top of the crate, through `crate::` or enough of `super::`.
fn used_by(path: &str, code: &str) -> Vec<String> {
    let depth = path.matches('/').count() + usize::from(!path.ends_with("mod.rs"));
    let word = |text: &str| {
        String::from_iter(
            text.chars()
                .take_while(|c| c.is_alphanumeric() || *c == '_'),
        )
    };
    let mut used = Vec::new();
    for to_the_top in ["crate::".to_owned(), "super::".repeat(depth)] {
        for rest in code.split(&to_the_top).skip(1) {
            match rest.strip_prefix('{') {
                Some(group) => used.extend(
                    group
                        .split(';')
                        .take(1)
                        .flat_map(|items| items.split(','))
                        .map(str::trim)
                        .map(word),
                ),
                None => used.push(word(rest)),
            }
        }
    }
    used.retain(|name| !name.is_empty());
    used
}

#[test]
fn the_table_names_every_folder() {
    let entries = fs::read_dir(format!("{ROOT}/src"))
        .unwrap()
        .map(Result::unwrap);
    let mut found = Vec::from_iter(entries.map(|entry| entry.file_name().into_string().unwrap()));
    let mut expected = [
        layers(),
        ["fuzz", "lib.rs", "main.rs"].map(str::to_owned).to_vec(),
    ]
    .concat();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn no_import_goes_the_other_way() {
    let layers = layers();
    let mut wrong = Vec::new();
    for (index, layer) in layers.iter().enumerate() {
        for (path, code) in sources(layer) {
            let is_allowed = |name: &String| {
                // A back end sees the plan, and never the settings.
                layers[..=index].contains(name) && !(layer == "format" && name == "config")
            };
            let refused = used_by(&path, &code)
                .into_iter()
                .filter(|name| !is_allowed(name));
            wrong.extend(refused.map(|name| format!("{path} uses {name}")));
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn every_way_to_name_another_folder_is_seen() {
    let code =
        "use crate::plan::Plan; use crate::{office, Error}; super::super::disk::a(); super::b();";
    assert_eq!(
        used_by("check/a.rs", code),
        ["plan", "office", "Error", "disk"]
    );
    assert_eq!(used_by("check/mod.rs", "use super::plan;"), ["plan"]);
}
