//! What Debian's policy wants under `/usr/share/doc`.

use std::collections::BTreeSet;

use serde::Serialize;

use super::maintainer;
use crate::base::error::Result;
use crate::extension::decode_text;
use crate::extension::license::{Expression, LicenseFile, Role};
use crate::format::compress::gzip_small;
use crate::format::template;
use crate::plan::metadata::Metadata;
use crate::plan::packages::Package;
use crate::plan::text::one_line;
use crate::plan::{Node, Planned};
use crate::source::Scanned;

/// The licences that every Debian system has, and their files there.
const COMMON_LICENSES: [(&str, &str); 12] = [
    ("Apache-2.0", "Apache-2.0"),
    ("CC0-1.0", "CC0-1.0"),
    ("GFDL-1.2", "GFDL-1.2"),
    ("GFDL-1.3", "GFDL-1.3"),
    ("GPL-1.0", "GPL-1"),
    ("GPL-2.0", "GPL-2"),
    ("GPL-3.0", "GPL-3"),
    ("LGPL-2.0", "LGPL-2"),
    ("LGPL-2.1", "LGPL-2.1"),
    ("LGPL-3.0", "LGPL-3"),
    ("MPL-1.1", "MPL-1.1"),
    ("MPL-2.0", "MPL-2.0"),
];
/// A longer text that names one of those may hold a copy of it, which policy forbids here.
const LONGEST_NOTICE: u64 = 8 << 10;

fn common_files(expression: &Expression) -> impl Iterator<Item = &'static str> {
    let file = |id| COMMON_LICENSES.iter().find(|(common, _)| *common == id);
    expression
        .licenses()
        .filter_map(move |id| Some(file(id)?.1))
}

/// `None` if the copyright file only points to it.
fn quotation(file: &LicenseFile, content: &Scanned) -> Result<Option<String>> {
    let (reading, size) = (&file.reading, content.file.size);
    let is_named = |id| reading.names.iter().any(|name| name.fits(id));
    if reading.texts.iter().flat_map(common_files).next().is_some()
        || (size > LONGEST_NOTICE && COMMON_LICENSES.iter().any(|(id, _)| is_named(id)))
    {
        return Ok(None);
    }
    let bytes = content.file.head(size);
    let text = decode_text(&bytes.map_err(|error| content.reread_error(error))?);
    let is_plain = !text.contains(|c: char| c.is_control() && !c.is_whitespace());
    let is_blank = |c: char| c.is_control() && c != '\t';
    let lines = text
        .trim_end()
        .lines()
        .map(|line| line.replace(is_blank, " "));
    Ok(is_plain.then(|| Vec::from_iter(lines).join("\n")))
}

#[derive(Serialize)]
struct Quoted {
    path: String,
    text: Option<String>,
}

/// What the copyright file says of one extension.
#[derive(Serialize)]
struct Paragraph<'a> {
    title: &'a str,
    directory: &'a str,
    publisher: Option<&'a str>,
    url: Option<&'a str>,
    holders: BTreeSet<String>,
    license: Option<&'a str>,
    files: Vec<Quoted>,
}

fn paragraph<'a>(
    planned: &'a Planned,
    common: &mut BTreeSet<&'static str>,
) -> Result<Paragraph<'a>> {
    let evidence = planned.license_evidence();
    let mut holders = BTreeSet::new();
    let mut files = Vec::new();
    common.extend(
        planned
            .license_expression()
            .into_iter()
            .flat_map(common_files),
    );
    for (node, content) in planned.files() {
        if !planned.about.licenses.contains(node.inner_path()) {
            continue;
        }
        let mut text = None;
        if let Some(file) = evidence
            .files
            .iter()
            .find(|it| it.path == node.inner_path())
        {
            let reading = &file.reading;
            common.extend(
                reading
                    .texts
                    .iter()
                    .chain(&reading.grants)
                    .flat_map(common_files),
            );
            if file.role == Role::Own {
                holders.extend(reading.holders.iter().map(|holder| one_line(holder)));
            }
            text = quotation(file, content)?;
        }
        let path = node.path.replace(char::is_control, "?");
        files.push(Quoted { path, text });
    }
    Ok(Paragraph {
        title: &planned.about.title,
        directory: planned.root(),
        publisher: planned.about.publisher.as_deref(),
        url: planned.about.url.as_deref(),
        holders,
        license: planned.license(),
        files,
    })
}

/// What the templates read.
#[derive(Serialize)]
struct Documents<'a> {
    package: &'a Metadata,
    version: String,
    folder: &'a str,
    extensions: Vec<Paragraph<'a>>,
    common_licenses: BTreeSet<&'static str>,
    maintainer: &'a str,
    date: String,
}

pub(crate) fn documents(package: &Package, time: u32) -> Result<[Node; 2]> {
    let metadata = &package.metadata;
    let whole = metadata.license.as_deref().and_then(Expression::new);
    let mut common = BTreeSet::from_iter(whole.iter().flat_map(common_files));
    let paragraphs = package
        .extensions
        .iter()
        .map(|it| paragraph(it, &mut common));
    let extensions = paragraphs.collect::<Result<Vec<_>>>()?;
    let values = Documents {
        package: metadata,
        version: metadata.full_version(),
        folder: &package.folder,
        extensions,
        common_licenses: common,
        maintainer: maintainer(package),
        date: template::date(time, "%a, %d %b %Y %H:%M:%S +0000"),
    };
    let render = |name| template::render(name, &values, str::to_owned);
    let path = |name| format!("./usr/share/doc/{}/{name}", metadata.name);
    Ok([
        Node::generated(
            path("changelog.Debian.gz"),
            gzip_small(render("changelog").as_bytes()),
        ),
        Node::generated(path("copyright"), render("copyright")),
    ])
}
