//! WiX 3 sources that both WiX and wixl compile.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};
use uuid::Uuid;

use super::template;
use crate::base::error::Result;
use crate::base::xml;
use crate::check::{Findings, Target, rules};
use crate::config::Settings;
use crate::disk::output::Output;
use crate::extension::dependency::Product;
use crate::options::Format;
use crate::plan::metadata::Metadata;
use crate::plan::{Bundle, Plan, versions};
use crate::source::{file_name, parent};

pub const FOLDER: &str = r"[INSTALLLOCATION]share\extensions";
/// Every GUID derives from this one. Changing it would break the upgrade of every installer.
const NAMESPACE: Uuid = uuid::uuid!("5c0f6a0e-8d0b-4f4b-9a55-0b7e3f2d61c4");
const LONGEST_ID: usize = 72;
const LONGEST_FEATURE_ID: usize = 38;

fn guid(name: &str) -> String {
    Uuid::new_v5(&NAMESPACE, name.as_bytes())
        .to_string()
        .to_uppercase()
}

/// The name itself where that is a legal id, and else its end with a hash. It depends on no other.
fn id(kind: &str, name: &str, longest: usize) -> String {
    let is_legal = |c: char| c.is_ascii_alphanumeric() || c == '_';
    if name.chars().all(is_legal) && kind.len() + 1 + name.len() <= longest {
        return format!("{kind}_{name}");
    }
    let hash = hex::encode(&Uuid::new_v5(&NAMESPACE, name.as_bytes()).as_bytes()[8..]);
    let readable = name.replace(|c| !is_legal(c), "_");
    let room = longest - kind.len() - hash.len() - 2;
    format!(
        "{kind}_{}.{hash}",
        &readable[readable.len().saturating_sub(room)..]
    )
}

/// wixl drops a `$` from each run of them, and WiX reads `$(` and `!(` as variables.
fn escape(text: &str) -> String {
    let mut text = xml::escape(text).replace('$', "$(var.Dollar)");
    for variable in ["(loc.", "(wix.", "(bind.", "(bindpath."] {
        text = text.replace(&format!("!{variable}"), &format!("$(var.Bang){variable}"));
    }
    text
}

pub fn check(plan: &Plan, settings: &Settings, findings: &mut Findings) {
    let is_lost = |text: &str| !text.is_ascii() && encoding_rs::WINDOWS_1252.encode(text).2;
    let mut titles = Vec::new();
    if let (true, Some(first)) = (
        settings.builds_any(&[Format::WixProduct]),
        plan.bundles.first(),
    ) {
        let product = Metadata::of(&Vec::from_iter(&plan.bundles), settings);
        titles.extend([Some(product.summary), product.vendor].map(|it| (first, it)));
        for bundle in &plan.bundles {
            titles.extend(
                [Some(bundle.about.title.clone()), bundle.about.group.clone()]
                    .map(|it| (bundle, it)),
            );
        }
    }
    let mut reported = Vec::new();
    for (bundle, title) in titles {
        if let Some(title) = title.filter(|it| is_lost(it) && !reported.contains(it)) {
            findings.add(
                rules::WIXL_TEXT,
                &bundle.source,
                format!("wixl would lose the text `{title}`"),
            );
            reported.push(title);
        }
    }
    for bundle in &plan.bundles {
        for path in bundle.nodes.iter().map(|node| bundle.inner_path(node)) {
            let (rule, cause) = match file_name(path) {
                name if name.contains(['\u{fffe}', '\u{ffff}']) => {
                    (rules::UNPACKAGEABLE, "XML cannot hold")
                }
                name if is_lost(name) => (rules::WIXL_TEXT, "wixl would lose"),
                _ => continue,
            };
            findings
                .add(
                    rule,
                    &bundle.source,
                    format!("{cause} the name of `{path}`"),
                )
                .in_file(path);
        }
    }
}

/// A step through the tree. A folder is opened by one row, and closed by another.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Row<'a> {
    Open {
        depth: usize,
        id: String,
        name: &'a str,
    },
    Close {
        depth: usize,
    },
    /// A file, or the promise to create an empty folder.
    Component {
        depth: usize,
        id: String,
        guid: String,
        file: Option<&'a str>,
    },
}

#[derive(Serialize)]
struct Tree<'a> {
    group: String,
    rows: Vec<Row<'a>>,
}

fn tree(bundle: &Bundle, bits: u32) -> Tree<'_> {
    let mut rows = Vec::new();
    let mut open = 0;
    for (index, node) in bundle.nodes.iter().enumerate() {
        let path = node.path.as_str();
        let depth = path.matches('/').count();
        rows.extend((depth..open).rev().map(|depth| Row::Close { depth }));
        open = depth;
        if node.content.is_none() {
            let (id, name) = (id("Dir", path, LONGEST_ID), file_name(path));
            rows.push(Row::Open { depth, id, name });
            open += 1;
        }
        if bundle
            .nodes
            .get(index + 1)
            .is_none_or(|next| parent(&next.path) != path)
        {
            rows.push(Row::Component {
                depth: open,
                id: id("File", path, LONGEST_ID),
                // Windows ignores case, so a file that is renamed only in case is the same one.
                guid: guid(&format!("component/{bits}/{}", path.to_lowercase())),
                file: node.content.as_ref().map(|_| path),
            });
        }
    }
    Tree {
        group: id("Extension", &bundle.directory, LONGEST_ID),
        rows,
    }
}

#[derive(Serialize)]
struct Source<'a> {
    is_64_bit: bool,
    trees: Vec<Tree<'a>>,
    product: Option<Value>,
}

pub fn write(
    plan: &Plan,
    metadata: &Metadata,
    target: &Target,
    is_product: bool,
    out: &mut Output,
) -> Result<()> {
    let windows = target.platform_set().on("windows").iter().next();
    let (bits, platform) = match windows.map(|it| it.processor()) {
        Some("x86") => (32, "x86"),
        Some("aarch64") => (64, "arm64"),
        _ => (64, "x64"),
    };
    let source = Source {
        is_64_bit: bits == 64,
        trees: plan.bundles.iter().map(|it| tree(it, bits)).collect(),
        product: is_product.then(|| product(plan, metadata, target.product, platform)),
    };
    let name = if is_product {
        "product.wxs"
    } else {
        "fragment.wxs"
    };
    out.put(template::render(name, &source, escape).as_bytes())
}

fn product(plan: &Plan, it: &Metadata, office: Product, platform: &str) -> Value {
    let line = format!("{}/{platform}", it.name.to_lowercase());
    let content = plan
        .bundles
        .iter()
        .flat_map(|it| [&*it.directory, &it.digest]);
    let release = format!(
        "{line}/{}-{}/{}",
        it.version,
        it.release,
        String::from_iter(content)
    );
    json!({
        "metadata": it,
        "platform": platform,
        "version": versions::for_msi(&it.version),
        "code": guid(&format!("product/{release}")),
        "upgrade_code": guid(&format!("upgrade/{line}")),
        "location_guid": guid(&format!("location/{line}")),
        "office": format!("{office:?}"),
        "features": features(plan),
    })
}

/// Groups and the extensions outside any, sorted by title as a person would.
fn features(plan: &Plan) -> Vec<Value> {
    let order = |title: &str| {
        (
            crate::plan::directory::unaccented(title).to_lowercase(),
            title.to_owned(),
        )
    };
    let mut bundles = Vec::from_iter(&plan.bundles);
    bundles.sort_by_cached_key(|bundle| order(&bundle.about.title));
    let mut groups: BTreeMap<&str, Vec<Value>> = BTreeMap::new();
    let mut top = Vec::new();
    for bundle in bundles {
        let about = &bundle.about;
        let feature = json!({
            "id": id("Ext", &bundle.directory, LONGEST_FEATURE_ID),
            "title": about.title,
            "is_default": about.is_default,
            "components": id("Extension", &bundle.directory, LONGEST_ID),
        });
        match about
            .group
            .as_deref()
            .or(about.has_only_dictionaries.then_some("Dictionaries"))
        {
            Some(group) => groups.entry(group).or_default().push(feature),
            None => top.push((order(&about.title), feature)),
        }
    }
    top.extend(groups.into_iter().map(|(title, members)| {
        let id = id("Group", title, LONGEST_FEATURE_ID);
        (
            order(title),
            json!({ "id": id, "title": title, "members": members }),
        )
    }));
    top.sort_by(|a, b| a.0.cmp(&b.0));
    top.into_iter().map(|(_, feature)| feature).collect()
}
