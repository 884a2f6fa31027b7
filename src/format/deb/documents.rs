//! What Debian's policy wants under `/usr/share/doc`.

use std::collections::BTreeSet;

use serde_json::json;

use super::maintainer;
use crate::base::error::Result;
use crate::base::limits;
use crate::extension::decode_text;
use crate::format::compress::gzip_small;
use crate::format::template;
use crate::plan::Node;
use crate::plan::metadata::one_line;
use crate::plan::packages::Package;

/// Words by which a text names a licence that every Debian system has, and that licence's file.
const COMMON_LICENSES: [(&str, &str); 8] = [
    ("apache", "Apache-2.0"),
    ("free documentation license", "GFDL"),
    ("gfdl", "GFDL"),
    ("general public license", "GPL"),
    ("gpl", "GPL"),
    ("lesser general public", "LGPL"),
    ("library general public", "LGPL"),
    ("lgpl", "LGPL"),
];
/// A longer text that names one of those is taken to be a copy of it, which policy forbids here.
const LONGEST_NOTICE: usize = 8 << 10;

fn common_licenses(text: &str) -> Vec<&'static str> {
    let folded = one_line(text).to_lowercase();
    let named = COMMON_LICENSES
        .iter()
        .filter(|(words, _)| folded.contains(words));
    named.map(|(_, file)| *file).collect()
}

pub fn documents(package: &Package, time: u32) -> Result<[Node; 2]> {
    let metadata = &package.metadata;
    let mut common = BTreeSet::from_iter(common_licenses(
        metadata.license.as_deref().unwrap_or_default(),
    ));
    let mut extensions = Vec::new();
    for planned in &package.extensions {
        let mut licenses = Vec::new();
        for (node, content) in planned.files() {
            if planned.about.licenses.contains(node.inner_path()) {
                let bytes = content.file.head(limits::XML_BYTES);
                let text = decode_text(&bytes.map_err(|error| content.reread_error(error))?);
                let named = common_licenses(&text);
                let is_quoted = named.is_empty() || text.len() <= LONGEST_NOTICE;
                licenses
                    .push(json!({ "path": node.path, "text": is_quoted.then(|| text.trim_end()) }));
                common.extend(named);
            }
        }
        extensions.push(json!({
            "title": one_line(&planned.about.title),
            "directory": planned.directory,
            "publisher": planned.about.publisher.as_deref().map(one_line),
            "url": planned.about.url,
            "licenses": licenses,
        }));
    }
    let values = json!({
        "package": metadata,
        "folder": package.folder,
        "extensions": extensions,
        "common_licenses": common,
        "maintainer": maintainer(package),
        "date": template::date(time, "%a, %d %b %Y %H:%M:%S +0000"),
    });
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
