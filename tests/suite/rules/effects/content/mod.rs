//! Templates, word lists, galleries, themes and fonts.

mod templates;
mod themes;
mod unprobed;
mod word_lists;

use std::io::{Cursor, Write};

use super::case::Case;
use super::harness::effect_tests;
use super::references::nodes;
use crate::support::*;

effect_tests!(cases);

pub fn cases() -> Vec<Case> {
    let topics = [templates::cases, word_lists::cases, themes::cases];
    topics.into_iter().flat_map(|cases| cases()).collect()
}

/// It adds its folder `more` to a path of the office.
fn on_path(name: &str, path: &str) -> Oxt {
    let body = nodes(&format!("Paths +{path} InternalPaths +%origin%/more"), "");
    Oxt::new(name, "1").file("a.xcu", xcu("Paths", &body))
}

fn zipped(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(name.as_ref(), options).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
