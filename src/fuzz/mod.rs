//! Entry points for the targets in `.fuzz/`, into parsers that are not public.

pub mod basic;
pub mod configuration;
pub mod dictionary;
pub mod java;
pub mod libraries;
pub mod native;
pub mod python;
pub mod references;

use std::path::Path;

use crate::base::xml::{self, Dialect};
use crate::extension::version::Version;
use crate::extension::{Extension, binary};
use crate::office::pmap;
use crate::plan::{installer, versions};
use crate::prepare::amend;
use crate::source::{self, EntryPath, Harvest, Scanned, Tree};
use crate::target::{DirectoryName, Target};
use crate::{check, config};

/// The files in one input.
fn files(data: &[u8]) -> impl Iterator<Item = &[u8]> {
    data.split(|&byte| byte == 0x1e)
}

/// A tree with only a manifest, which lists each path under a media type.
fn listing(entries: &[(&str, &str)]) -> Tree {
    let entry = |(path, kind): &(&str, &str)| {
        format!("<file-entry full-path='{path}' media-type='application/vnd.sun.star.{kind}'/>")
    };
    let listed = String::from_iter(entries.iter().map(entry));
    let manifest =
        format!("<manifest xmlns='http://openoffice.org/2001/manifest'>{listed}</manifest>");
    let mut tree = Tree::default();
    tree.put("META-INF/manifest.xml", manifest.into());
    tree
}

fn judge(tree: Tree) -> check::Verdict {
    check::judge(&Extension::read("a.oxt".into(), tree), &Target::default())
}

/// Any error or element has a place that can be shown.
pub fn xml(data: &[u8]) {
    for dialect in [Dialect::Description, Dialect::Manifest, Dialect::Registry] {
        let at = xml::parse("a.xml", data, dialect).map_or_else(|error| error.at, |root| root.at);
        let (line, marked) = at.excerpt();
        assert!(line.get(marked).is_some());
    }
}

/// The input is the files of one extension, with the byte 0x1e between them.
pub fn extension(data: &[u8]) {
    #[rustfmt::skip]
    const PATHS: [&str; 10] = [
        "description.xml", "META-INF/manifest.xml", "a.xcu", "a.components", "a.py", "a.so",
        "L/script.xlb", "L/parcel-descriptor.xml", "a.xcs", "a.jar",
    ];
    let mut tree = Tree::default();
    for (path, content) in PATHS.into_iter().zip(files(data)) {
        tree.put(path, content.to_vec());
    }
    let supplied = amend::supply(&mut tree, "version", "7");
    let upstream = amend::revise(&mut tree, 2);
    assert!(!supplied || upstream == Some(Version::new("7")));
    judge(tree);
}

/// Everything that reads a name, a version, a setting or a binary header.
pub fn values(data: &[u8]) {
    binary::is_program(&Scanned::from_bytes(data.to_vec()));
    pmap::parse(data);
    let text = String::from_utf8_lossy(data);
    let (a, b) = text.split_once('\n').unwrap_or((&text, ""));
    let name = DirectoryName::derive(a, b, b);
    assert_eq!(DirectoryName::try_from(name.to_string()), Ok(name));
    assert!(
        versions::for_package(a)
            .1
            .starts_with(|c: char| c.is_ascii_digit())
    );
    installer::version::derived(a);
    if let Ok(Some(path)) = EntryPath::parse(a) {
        assert!(path.split('/').all(|part| !matches!(part, "" | "." | "..")));
    }
    let _ = config::ConfigFile::parse(Path::new("oxtpack.toml"), data);
}

/// A zip that lists is read whole, through the one `unsafe` module.
pub fn zip(data: &[u8]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, data).unwrap();
    if let Some(mut tree) = source::open(file.path(), None).unwrap().tree {
        tree.copy_links();
        let harvest = Some(Harvest {
            cuts: true,
            ..Harvest::default()
        });
        let (known, progress) = Default::default();
        let scans =
            source::scan_and_watch(&[&tree], Vec::new(), &known, harvest, &progress).unwrap();
        let files = scans.into_iter().flat_map(|scan| scan.files);
        for splice in files.filter_map(|file| file.splice) {
            assert_eq!(splice.last_block.end.div_ceil(8), splice.extent.len());
        }
    }
}
