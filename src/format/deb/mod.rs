//! Debian packages.

mod documents;

use std::collections::BTreeSet;

use serde_json::json;

use super::backend::{UNPACKAGEABLE, check_package_names};
use super::{Backend, Compressor, Needs, Payload, Staged, Workshop, tar, template};
use crate::base::error::{Error, Result};
use crate::check::Findings;
use crate::disk::output::Output;
use crate::plan::metadata::Metadata;
use crate::plan::packages::{Family, Package};
use crate::plan::{Node, Plan};
use crate::source::{self, Digests};
use crate::target::System;

pub struct Deb;

impl Backend for Deb {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Linux),
            digests: Digests::Sha256AndMd5,
            payload: Payload::Compressed,
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        let packages = plan.packages(Family::Deb)?.list();
        check_package_names(&packages, plan, findings);
        check_file_names(plan, findings);
        check_requirements(&packages)
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let stage = |package: &Package| {
            let content = |out: &mut Output| write(package, plan.time, &workshop.compressor, out);
            Ok(workshop
                .file(&file_name(package), content)?
                .installing_to(&package.folder))
        };
        plan.packages(Family::Deb)?
            .list()
            .iter()
            .map(stage)
            .collect()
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

fn check_file_names(plan: &Plan, findings: &mut Findings) {
    for planned in &plan.extensions {
        for path in planned.nodes.iter().map(Node::inner_path) {
            if source::file_name(path).contains('\n') {
                let message = format!("dpkg cannot install `{path}`, whose name has a line break");
                findings
                    .add(UNPACKAGEABLE, &planned.source, message)
                    .in_file(path);
            }
        }
    }
}

fn check_requirements(packages: &[Package]) -> Result<()> {
    let is_legal = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "+-.:".contains(c);
    let requirements = packages.iter().flat_map(|package| &package.requires);
    let mut names = requirements
        .flat_map(|needed| &needed.0)
        .map(|alternative| &alternative.name);
    match names.find(|name| !name.chars().all(is_legal)) {
        Some(name) => Err(Error::usage(
            format!("a deb cannot require `{name}`"),
            "in `requires`, name Debian packages: lower-case letters, digits and `+ - .`",
        )),
        None => Ok(()),
    }
}

fn write(package: &Package, time: u32, compressor: &Compressor, out: &mut Output) -> Result<()> {
    let documents = documents::documents(package, time)?;
    let parents = parents(package, &documents);
    let files = package.extensions.iter().flat_map(|planned| &planned.nodes);
    let members = (parents.iter().map(named))
        .chain(files.map(|node| (format!(".{}/{}", package.folder, node.path), node)))
        .chain(documents.iter().map(named));

    // As dpkg-gencontrol counts: each file rounded up, and one for each folder.
    let kibibytes = members
        .clone()
        .map(|(_, node)| node.size().div_ceil(1024).max(1));
    let md5sum = |(name, node): (String, &Node)| {
        let md5 = hex::encode(node.content.as_ref()?.md5?);
        Some(format!("{md5}  {}\n", name.strip_prefix("./")?))
    };
    let control = [
        Node::folder(".".into()),
        Node::generated("./control".into(), control(package, kibibytes.sum())),
        Node::generated(
            "./md5sums".into(),
            String::from_iter(members.clone().filter_map(md5sum)),
        ),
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
    let header = |size| format!("{name:<16}{time:<12}0     0     100644  {size:<10}`\n");
    let header_position = out.len;
    out.put(header(0).as_bytes())?;
    let start = out.len;
    write(out)?;
    let size = out.len - start;
    out.overwrite(header_position, header(size).as_bytes())?;
    out.put(&b"\n"[..size as usize % 2])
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
    let values = json!({
        "package": metadata,
        "architecture": architecture(package),
        "maintainer": maintainer(package),
        "installed_size": installed_size,
        "is_meta": package.extensions.is_empty(),
        "depends": Vec::from_iter(package.requires.iter().map(|needed| needed.for_deb())).join(", "),
        "description": Vec::from_iter(metadata.description.lines().map(str::to_owned).map(line)),
    });
    template::render("control", &values, |text| text.replace('\n', " "))
}
