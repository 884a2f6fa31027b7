//! The tags of an RPM's main header.

use indexmap::IndexSet;
use rpm::IndexTag::{self, *};
use rpm::{DependencyFlags, FileFlags};

use super::tags::{Tags, encode, long, numbers, shorts, text, texts, translatable};
use super::{UNKNOWN_LICENSE, architecture, full_mode};
use crate::format::Compression;
use crate::plan::packages::Package;
use crate::plan::{Node, Planned};
use crate::source::{Scanned, file_name};
use crate::target::requirement::{Alternative, Relation, Requirement, Weak};

const SHA256: u32 = 8;

/// It stands for the payload's digest until that is known.
pub(crate) const BLANK_DIGEST: &str =
    "0000000000000000000000000000000000000000000000000000000000000000";

pub(crate) fn build(
    package: &Package,
    files: &[(&Planned, &Node)],
    time: u32,
    compression: Compression,
) -> Vec<u8> {
    let metadata = &package.metadata;
    let full_version = metadata.full_version();
    let maintainer = metadata.maintainer.as_deref().unwrap_or("oxtpack");
    let size: u64 = files.iter().map(|(_, node)| node.size()).sum();
    let mut tags = vec![
        (RPMTAG_HEADERI18NTABLE, texts(["C"])),
        (RPMTAG_NAME, text(&metadata.name)),
        (RPMTAG_VERSION, text(&metadata.version)),
        (RPMTAG_RELEASE, text(&metadata.release)),
        (RPMTAG_SUMMARY, translatable(&metadata.summary)),
        (RPMTAG_DESCRIPTION, translatable(&metadata.description)),
        (RPMTAG_GROUP, translatable("Applications/Productivity")),
        (
            RPMTAG_LICENSE,
            text(metadata.license.as_deref().unwrap_or(UNKNOWN_LICENSE)),
        ),
        (RPMTAG_BUILDTIME, numbers(vec![time])),
        (RPMTAG_BUILDHOST, text("reproducible")),
        (RPMTAG_OS, text("linux")),
        (RPMTAG_ARCH, text(architecture(package))),
        (RPMTAG_ENCODING, text("utf-8")),
        // Without this tag, rpm takes the package for a source package.
        (
            RPMTAG_SOURCERPM,
            text(&format!("{}-{}.src.rpm", metadata.stem(), metadata.release)),
        ),
        (RPMTAG_CHANGELOGTIME, numbers(vec![time])),
        (
            RPMTAG_CHANGELOGNAME,
            texts([format!("{maintainer} - {full_version}")]),
        ),
        (RPMTAG_CHANGELOGTEXT, texts(["- Packaged with oxtpack"])),
        (RPMTAG_PAYLOADFORMAT, text("cpio")),
        (RPMTAG_PAYLOADCOMPRESSOR, text(&compression.to_string())),
        (RPMTAG_PAYLOADFLAGS, text("6")),
        (RPMTAG_PAYLOADSHA256, texts([BLANK_DIGEST])),
        (RPMTAG_PAYLOADSHA256ALGO, numbers(vec![SHA256])),
        match u32::try_from(size) {
            Ok(size) => (RPMTAG_SIZE, numbers(vec![size])),
            Err(_) => (RPMTAG_LONGSIZE, long(size)),
        },
    ];
    for (tag, value) in [
        (RPMTAG_VENDOR, &metadata.vendor),
        (RPMTAG_PACKAGER, &metadata.maintainer),
        (RPMTAG_URL, &metadata.url),
    ] {
        tags.extend(value.as_deref().map(|value| (tag, text(value))));
    }
    if metadata.epoch > 0 {
        tags.push((RPMTAG_EPOCH, numbers(vec![metadata.epoch])));
    }
    tags.extend(requirements(package, compression));
    tags.extend(relations(package, &full_version));
    if !files.is_empty() {
        tags.extend(file_list(&package.folder, files, time));
    }
    encode(tags)
}

fn requirements(package: &Package, compression: Compression) -> Tags {
    let mut all: Vec<_> = package.requires.iter().map(requirement).collect();
    let wanted = Vec::from_iter(package.wanted().map(requirement));
    let has_rich = wanted.iter().any(|(name, ..)| name.starts_with('('));
    let has_tilde = package.metadata.version.contains('~')
        || package.metadata.release.contains('~')
        || wanted.iter().any(|(.., version)| version.contains('~'))
        || (package.relations.iter())
            .any(|(_, other)| other.version().is_some_and(|version| version.contains('~')));
    for (is_used, feature, since) in [
        (true, "CompressedFileNames", "3.0.4-1"),
        (true, "FileDigests", "4.6.0-1"),
        (true, "PayloadFilesHavePrefix", "4.0-1"),
        (compression == Compression::Xz, "PayloadIsXz", "5.2-1"),
        (
            compression == Compression::Zstd,
            "PayloadIsZstd",
            "5.4.18-1",
        ),
        (has_rich, "RichDependencies", "4.12.0-1"),
        (has_tilde, "TildeInVersions", "4.10.0-1"),
    ] {
        let flags = DependencyFlags::RPMLIB | DependencyFlags::LE;
        all.extend(is_used.then(|| (format!("rpmlib({feature})"), flags.bits(), since.to_owned())));
    }
    dependencies(
        [
            RPMTAG_REQUIRENAME,
            RPMTAG_REQUIREFLAGS,
            RPMTAG_REQUIREVERSION,
        ],
        all,
    )
}

fn relations(package: &Package, full_version: &str) -> Tags {
    let related = |relation| package.related(relation).map(dependency);
    let weakly = |weak| package.weakly(weak).map(requirement).collect();
    let itself = (
        package.metadata.name.clone(),
        DependencyFlags::EQUAL.bits(),
        full_version.to_owned(),
    );
    let lists = [
        dependencies(
            [
                RPMTAG_RECOMMENDNAME,
                RPMTAG_RECOMMENDFLAGS,
                RPMTAG_RECOMMENDVERSION,
            ],
            weakly(Weak::Recommends),
        ),
        dependencies(
            [
                RPMTAG_SUGGESTNAME,
                RPMTAG_SUGGESTFLAGS,
                RPMTAG_SUGGESTVERSION,
            ],
            weakly(Weak::Suggests),
        ),
        dependencies(
            [
                RPMTAG_ENHANCENAME,
                RPMTAG_ENHANCEFLAGS,
                RPMTAG_ENHANCEVERSION,
            ],
            weakly(Weak::Enhances),
        ),
        dependencies(
            [
                RPMTAG_CONFLICTNAME,
                RPMTAG_CONFLICTFLAGS,
                RPMTAG_CONFLICTVERSION,
            ],
            related(Relation::Conflicts).collect(),
        ),
        dependencies(
            [
                RPMTAG_OBSOLETENAME,
                RPMTAG_OBSOLETEFLAGS,
                RPMTAG_OBSOLETEVERSION,
            ],
            related(Relation::Replaces).collect(),
        ),
        dependencies(
            [
                RPMTAG_PROVIDENAME,
                RPMTAG_PROVIDEFLAGS,
                RPMTAG_PROVIDEVERSION,
            ],
            related(Relation::Provides).chain([itself]).collect(),
        ),
    ];
    lists.into_iter().flatten().collect()
}

/// A name, flags and a version.
type Dependency = (String, u32, String);

/// rpm takes no empty tag.
fn dependencies(tags: [IndexTag; 3], mut all: Vec<Dependency>) -> Tags {
    if all.is_empty() {
        return Vec::new();
    }
    all.sort();
    let (names, flags, versions): (Vec<_>, _, Vec<_>) = all.into_iter().collect();
    let columns = [texts(names), numbers(flags), texts(versions)];
    tags.into_iter().zip(columns).collect()
}

fn requirement(requirement: &Requirement) -> Dependency {
    match &requirement.0[..] {
        [only] => dependency(only),
        _ => (requirement.for_rpm(), 0, String::new()),
    }
}

fn dependency(other: &Alternative) -> Dependency {
    let (signs, version) = other.bound.clone().unwrap_or_default();
    let flags = signs.chars().map(|sign| match sign {
        '<' => DependencyFlags::LESS.bits(),
        '>' => DependencyFlags::GREATER.bits(),
        _ => DependencyFlags::EQUAL.bits(),
    });
    (other.name.clone(), flags.sum(), version)
}

fn file_list(folder: &str, files: &[(&Planned, &Node)], time: u32) -> Tags {
    let nodes = || files.iter().map(|(_, node)| *node);
    let same_text = |text: &str| texts(std::iter::repeat_n(text, files.len()));
    let same_number = |number| numbers(vec![number; files.len()]);
    let mut folders = IndexSet::new();
    let index_of_folder = nodes().map(|node| {
        let name_starts = node.path.len() - file_name(&node.path).len();
        folders.insert_full(&node.path[..name_starts]).0 as u32
    });
    let index_of_folder = numbers(index_of_folder.collect());
    let folders = folders.iter().map(|inner| format!("{folder}/{inner}"));
    // Unlike documentation, a licence is installed even with --excludedocs, as the office needs.
    let flags = files.iter().map(|(planned, node)| {
        match planned.about.licenses.contains(node.inner_path()) {
            true => FileFlags::LICENSE.bits(),
            false => 0,
        }
    });
    let digest = |node: &Node| {
        node.content
            .as_ref()
            .map_or(String::new(), Scanned::sha256_in_hex)
    };
    vec![
        (RPMTAG_DIRINDEXES, index_of_folder),
        (RPMTAG_DIRNAMES, texts(folders)),
        (
            RPMTAG_BASENAMES,
            texts(nodes().map(|it| file_name(&it.path))),
        ),
        (
            RPMTAG_FILESIZES,
            numbers(nodes().map(|node| node.size() as u32).collect()),
        ),
        (
            RPMTAG_FILEMODES,
            shorts(nodes().map(|node| full_mode(node) as u16).collect()),
        ),
        (RPMTAG_FILEDIGESTS, texts(nodes().map(digest))),
        (RPMTAG_FILEDIGESTALGO, numbers(vec![SHA256])),
        (RPMTAG_FILEFLAGS, numbers(flags.collect())),
        (
            RPMTAG_FILEINODES,
            numbers((1..).take(files.len()).collect()),
        ),
        (RPMTAG_FILERDEVS, shorts(vec![0; files.len()])),
        (RPMTAG_FILEMTIMES, same_number(time)),
        (RPMTAG_FILEDEVICES, same_number(1)),
        (RPMTAG_FILEVERIFYFLAGS, same_number(u32::MAX)),
        (RPMTAG_FILEUSERNAME, same_text("root")),
        (RPMTAG_FILEGROUPNAME, same_text("root")),
        (RPMTAG_FILELINKTOS, same_text("")),
        (RPMTAG_FILELANGS, same_text("")),
    ]
}
