//! Debian packages.

mod documents;

use std::collections::BTreeSet;

use serde_json::json;

use crate::base::error::{Error, Result};
use crate::check::{Findings, rules};
use crate::disk::output::Output;
use crate::format::compress::Compressor;
use crate::format::{tar, template};
use crate::plan::Node;
use crate::plan::packages::Package;
use crate::source::Scanned;

/// dpkg wants the field, and a reserved domain reaches nobody.
fn maintainer<'a>(package: &'a Package) -> &'a str {
    let given = package.metadata.maintainer.as_deref();
    given.unwrap_or("Unspecified <unspecified@example.invalid>")
}

fn architecture(package: &Package) -> &'static str {
    match package.platform.map_or("all", |it| it.processor()) {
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

pub fn file_name(package: &Package) -> String {
    let it = &package.metadata;
    format!(
        "{}_{}-{}_{}.deb",
        it.name,
        it.version,
        it.release,
        architecture(package)
    )
}

pub fn check(packages: &[Package], findings: &mut Findings) -> Result<()> {
    for bundle in packages.iter().flat_map(|package| &package.bundles) {
        for path in bundle.nodes.iter().map(|node| bundle.inner_path(node)) {
            if crate::source::file_name(path).contains('\n') {
                let message = format!("dpkg cannot install `{path}`, whose name has a line break");
                findings
                    .add(rules::UNPACKAGEABLE, &bundle.source, message)
                    .in_file(path);
            }
        }
    }
    let is_legal = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "+-.:".contains(c);
    let requirements = packages.iter().flat_map(|package| &package.requires);
    match requirements
        .flat_map(|it| &it.0)
        .find(|it| !it.name.chars().all(is_legal))
    {
        Some(it) => Err(Error::usage(
            format!("a deb cannot require `{}`", it.name),
            "in `requires`, name Debian packages: lower-case letters, digits and `+ - .`",
        )),
        None => Ok(()),
    }
}

pub fn write(
    package: &Package,
    time: u32,
    compressor: &Compressor,
    out: &mut Output,
) -> Result<()> {
    let documents = documents::documents(package, time)?;
    let parents = parents(package, &documents);
    let extensions = package.bundles.iter().flat_map(|bundle| &bundle.nodes);
    let extensions = extensions.map(|node| (format!(".{}/{}", package.folder, node.path), node));
    let members = parents.iter().map(named).chain(extensions);
    let members = members.chain(documents.iter().map(named));

    // As dpkg-gencontrol counts: each file rounded up, and one for each folder.
    let kibibytes = members
        .clone()
        .map(|(_, it)| it.size().div_ceil(1024).max(1));
    let md5sum = |(name, node): (String, &Node)| {
        let md5 = hex::encode(node.content.as_ref()?.md5?);
        Some(format!("{md5}  {}\n", name.strip_prefix("./")?))
    };
    let control = [
        Node::folder(".".into()),
        generated("./control", control(package, kibibytes.sum())),
        generated(
            "./md5sums",
            String::from_iter(members.clone().filter_map(md5sum)),
        ),
    ];

    out.put(b"!<arch>\n")?;
    ar_member(out, "debian-binary", time, |out| out.put(b"2.0\n"))?;
    let name = |part| format!("{part}.tar.{}", compressor.extension());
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

fn generated(path: &str, content: impl Into<Vec<u8>>) -> Node {
    Node::file(path.to_owned(), Scanned::from_bytes(content.into()), false)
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
        .bundles
        .first()
        .map(|_| format!(".{}/", package.folder));
    let paths = documents.iter().map(|node| &node.path).chain(&in_folder);
    let parents = paths.flat_map(|path| path.match_indices('/').map(|(end, _)| &path[..end]));
    let parents = BTreeSet::from_iter(parents).into_iter();
    parents.map(|path| Node::folder(path.to_owned())).collect()
}

fn control(package: &Package, installed_size: u64) -> String {
    let it = &package.metadata;
    // A line that begins with a dot is reserved, and one with two spaces is shown as it is.
    let line = |line: String| match line.replace('\t', " ") {
        blank if blank.trim().is_empty() => ".".to_owned(),
        dotted if dotted.starts_with('.') => format!(" {dotted}"),
        text => text,
    };
    let values = json!({
        "package": it,
        "architecture": architecture(package),
        "maintainer": maintainer(package),
        "installed_size": installed_size,
        "is_meta": package.bundles.is_empty(),
        "depends": Vec::from_iter(package.requires.iter().map(|it| it.for_deb())).join(", "),
        "description": Vec::from_iter(it.description.lines().map(str::to_owned).map(line)),
    });
    template::render("control", &values, |text| text.replace('\n', " "))
}
