//! Debian packages.

mod documents;
mod relation;

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashSet};

use serde_json::json;

use super::backend::{UNPACKAGEABLE, check_package_names, check_path_lengths};
use super::{Backend, Compressor, Needs, Payload, Staged, Workshop, tar, template};
use crate::base::error::{Error, Result};
use crate::diagnostic::Findings;
use crate::disk::output::Output;
use crate::plan::metadata::Metadata;
use crate::plan::packages::{Package, relations};
use crate::plan::{Node, Plan};
use crate::source::{self, Digests};
use crate::target::requirement::{Alternative, Relation, Requirement, Weak};
use crate::target::{Family, System};

pub(crate) struct Deb;

impl Backend for Deb {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Linux),
            family: Some(Family::Deb),
            digests: Digests::Sha256AndMd5,
            payload: Payload::Compressed,
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        let packages = plan.packages(Family::Deb)?.list();
        check_package_names(&packages, plan, findings);
        check_line_breaks(plan, findings);
        check_backup_names(plan, findings);
        check_path_lengths(plan, Family::Deb, findings)?;
        let fault: relations::Fault = |_, other| relation::fault(other);
        relations::check(&packages, plan, "a deb", fault, findings)
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let packages = plan.packages(Family::Deb)?.list();
        workshop.packages(&packages, file_name, |package, out| {
            write(package, plan.time, &workshop.compressor, out)
        })
    }
}

/// dpkg wants the field, and a reserved domain reaches nobody.
fn maintainer<'a>(package: &'a Package) -> &'a str {
    let given = package.metadata.maintainer.as_deref();
    given.unwrap_or("Unspecified <unspecified@example.invalid>")
}

fn architecture(package: &Package) -> &'static str {
    match package
        .platform
        .map_or("all", |platform| platform.processor())
    {
        "x86" => "i386",
        "x86_64" => "amd64",
        "aarch64" => "arm64",
        "arm_eabi" => "armhf",
        "arm_oabi" => "arm",
        "powerpc64" => "ppc64",
        "powerpc64_le" => "ppc64el",
        "loongarch64" => "loong64",
        "mips_el" => "mipsel",
        "mips_eb" => "mips",
        "mips64_el" => "mips64el",
        "mips64_eb" => "mips64",
        same => same,
    }
}

fn file_name(package: &Package) -> String {
    let Metadata {
        name,
        version,
        release,
        ..
    } = &package.metadata;
    format!("{name}_{version}-{release}_{}.deb", architecture(package))
}

fn check_line_breaks(plan: &Plan, findings: &mut Findings) {
    plan.check_nodes(UNPACKAGEABLE, findings, |node| {
        let path = node.inner_path();
        let is_broken = source::file_name(path).contains('\n');
        is_broken.then(|| format!("dpkg cannot install `{path}`, whose name has a line break"))
    });
}

/// Once it has unpacked `a`, dpkg deletes `a.dpkg-tmp`.
fn check_backup_names(plan: &Plan, findings: &mut Findings) {
    let paths = LazyCell::new(|| HashSet::<_>::from_iter(plan.nodes().map(|node| &*node.path)));
    plan.check_nodes(UNPACKAGEABLE, findings, |node| {
        let original = node.path.strip_suffix(".dpkg-tmp")?;
        let is_deleted = paths.contains(original);
        is_deleted.then(|| {
            format!(
                "dpkg would delete `{}` as its backup of `{original}`",
                node.path
            )
        })
    });
}

fn write(package: &Package, time: u32, compressor: &Compressor, out: &mut Output) -> Result<()> {
    let documents = documents::documents(package, time)?;
    let parents = parents(package, &documents);
    let folder = format!(".{}/", package.folder);
    let members = (parents.iter().map(named))
        .chain(
            package
                .nodes()
                .map(|node| ([&*folder, &node.path].concat(), node)),
        )
        .chain(documents.iter().map(named));

    let (mut kibibytes, mut md5sums) = (0, String::new());
    for (name, node) in members.clone() {
        // As dpkg-gencontrol counts: each file rounded up, and one for each folder.
        kibibytes += node.size().div_ceil(1024).max(1);
        if let Some(md5) = node.content.as_ref().and_then(|it| it.md5) {
            md5sums.extend([&hex::encode(md5), "  ", &name["./".len()..], "\n"]);
        }
    }
    let control = [
        Node::folder(".".into()),
        Node::generated("./control".into(), control(package, kibibytes)),
        Node::generated("./md5sums".into(), md5sums),
    ];

    out.put(b"!<arch>\n")?;
    ar_member(out, "debian-binary", time, |out| out.put(b"2.0\n"))?;
    let name = |part| format!("{part}.tar.{}", compressor.compression.ending());
    ar_member(out, &name("control"), time, |out| {
        compressor.write(tar::archive(control.iter().map(named), time), out)
    })?;
    ar_member(out, &name("data"), time, |out| {
        compressor.write(tar::archive(members, time), out)
    })
}

fn named(node: &Node) -> (String, &Node) {
    (node.path.clone(), node)
}

fn ar_member(
    out: &mut Output,
    name: &str,
    time: u32,
    write: impl FnOnce(&mut Output) -> Result<()>,
) -> Result<()> {
    let header_position = out.len;
    out.put(ar_header(name, time, 0)?.as_bytes())?;
    let start = out.len;
    write(out)?;
    let size = out.len - start;
    out.overwrite(header_position, ar_header(name, time, size)?.as_bytes())?;
    out.put(&b"\n"[..size as usize % 2])
}

/// The size has ten digits. It is the compressed one, so no check can know it.
fn ar_header(name: &str, time: u32, size: u64) -> Result<String> {
    if size > 9_999_999_999 {
        return Err(Error::usage(
            format!("a deb holds less than 10 GB, and its {name} would have {size} bytes"),
            "pass --split, which makes a package of each extension",
        ));
    }
    Ok(format!(
        "{name:<16}{time:<12}0     0     100644  {size:<10}`\n"
    ))
}

/// dpkg creates no folder that a package does not list, and leaves alone those that exist.
fn parents(package: &Package, documents: &[Node]) -> Vec<Node> {
    let in_folder = package
        .extensions
        .first()
        .map(|_| format!(".{}/", package.folder));
    let paths = documents.iter().map(|node| &node.path).chain(&in_folder);
    let parents = paths.flat_map(|path| path.match_indices('/').map(|(end, _)| &path[..end]));
    BTreeSet::from_iter(parents)
        .into_iter()
        .map(|path| Node::folder(path.to_owned()))
        .collect()
}

fn control(package: &Package, installed_size: u64) -> String {
    let metadata = &package.metadata;
    // A line that begins with a dot is reserved, and one with two spaces is shown as it is.
    let line = |line: String| match line.replace('\t', " ") {
        blank if blank.trim().is_empty() => ".".to_owned(),
        dotted if dotted.starts_with('.') => format!(" {dotted}"),
        text => text,
    };
    let related =
        |relation| Vec::from_iter(package.related(relation).map(Alternative::for_deb)).join(", ");
    let weakly = |weak| Vec::from_iter(package.weakly(weak).map(Requirement::for_deb)).join(", ");
    let values = json!({
        "package": metadata,
        "version": metadata.full_version(),
        "architecture": architecture(package),
        "maintainer": maintainer(package),
        "installed_size": installed_size,
        "is_meta": package.extensions.is_empty(),
        "depends": Vec::from_iter(package.requires.iter().map(|needed| needed.for_deb())).join(", "),
        "recommends": weakly(Weak::Recommends),
        "suggests": weakly(Weak::Suggests),
        "enhances": weakly(Weak::Enhances),
        "conflicts": related(Relation::Conflicts),
        "replaces": related(Relation::Replaces),
        "provides": related(Relation::Provides),
        "description": Vec::from_iter(metadata.description.lines().map(str::to_owned).map(line)),
    });
    template::render("control", &values, template::within_line)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_that_would_overflow_its_field_is_refused() {
        let header = |size| ar_header("data.tar.gz", u32::MAX, size);
        assert_eq!(header(9_999_999_999).unwrap().len(), 60);
        let error = header(10_000_000_000).unwrap_err();
        assert!(error.help().unwrap().contains("--split"));
    }
}
