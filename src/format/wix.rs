//! WiX sources. Both WiX 3 and wixl compile those of version 3.

use std::collections::HashSet;

use serde::Serialize;

use super::backend::UNPACKAGEABLE;
use super::{Backend, Format, Needs, Staged, Workshop, template};
use crate::base::error::Result;
use crate::base::xml;
use crate::diagnostic::{Findings, Rule};
use crate::plan::installer::script::{Mark, Reach, Script};
use crate::plan::installer::{Folder, Guid, Id, Installer, PartKind, Product, text};
use crate::plan::{Plan, WixVersion};
use crate::source::file_name;
use crate::target::System;

pub(crate) struct Fragment;

impl Backend for Fragment {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Windows),
            implies: Some(Format::Dir),
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        check_file_names(plan, plan.wix_version(), findings);
        Ok(())
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let name = format!("{}.wxs", plan.metadata().name);
        let installer = plan.installer();
        let source = Source::new(plan, &installer, plan.wix_version(), None);
        source.write("fragment.wxs", &name, workshop)
    }
}

pub(crate) struct WholeInstaller;

impl Backend for WholeInstaller {
    fn needs(&self) -> Needs {
        Needs {
            is_installer: true,
            ..Fragment.needs()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        check_titles(plan, findings);
        check_file_names(plan, WixVersion::Three, findings);
        Ok(())
    }

    fn product<'a>(&self, plan: &'a Plan) -> Product<'a> {
        plan.product().compiled()
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let installer = plan.installer();
        let product = self.product(plan);
        let name = format!("{}-product.wxs", product.metadata.name);
        let source = Source::new(plan, &installer, WixVersion::Three, Some(product));
        source.write("product.wxs", &name, workshop)
    }
}

pub(crate) const WIXL_TEXT: &Rule = &Rule {
    name: "wixl-text",
    summary: "A name or title in a WiX source has characters outside Windows-1252.",
    effect: "wixl would blank such text, so the source stops it unless only a feature's title is lost",
    fix: "use the format `msi`, or compile it with WiX and a code page that has these characters",
    ..Rule::WARNING
};

fn wixl_loses(text: &str) -> bool {
    let is_unmappable = || {
        let (_, _, had_errors) = encoding_rs::WINDOWS_1252.encode(text);
        had_errors
    };
    !text.is_ascii() && is_unmappable()
}

fn check_titles(plan: &Plan, findings: &mut Findings) {
    let product = plan.product().metadata;
    let of_product = plan
        .extensions
        .first()
        .map(|first| (first, [Some(&*product.summary), product.vendor.as_deref()]));
    let of_features = plan.extensions.iter().map(|planned| {
        let titles = [Some(&*planned.about.title), planned.about.group.as_deref()];
        (planned, titles.map(|title| title.map(text::feature_title)))
    });
    let mut reported = HashSet::new();
    for (planned, titles) in of_product.into_iter().chain(of_features) {
        for title in titles.into_iter().flatten() {
            if wixl_loses(title) && reported.insert(title) {
                findings.add(
                    WIXL_TEXT,
                    &planned.source,
                    format!("wixl would lose the text `{title}`"),
                );
            }
        }
    }
}

fn check_file_names(plan: &Plan, version: WixVersion, findings: &mut Findings) {
    plan.check_variable_names(findings);
    let is_illegal = |path: &str| file_name(path).contains(['\u{fffe}', '\u{ffff}']);
    plan.check_nodes(UNPACKAGEABLE, findings, |node| {
        let path = node.inner_path();
        is_illegal(path).then(|| format!("XML cannot hold the name of `{path}`"))
    });
    plan.check_nodes(WIXL_TEXT, findings, |node| {
        let path = node.inner_path();
        let is_lost = version == WixVersion::Three && wixl_loses(file_name(path));
        (is_lost && !is_illegal(path)).then(|| format!("wixl would lose the name of `{path}`"))
    });
}

/// The installer's model, as the templates go through it.
#[derive(Serialize)]
struct Source<'a> {
    is_wix_4: bool,
    platform: &'static str,
    is_64_bit: bool,
    /// Where the files lie, from the source's own folder.
    tree: &'static str,
    rows: Vec<Row<'a>>,
    groups: Vec<Group<'a>>,
    /// wixl would make an installer of it that cannot be installed.
    stops_wixl: bool,
    whole: Option<Whole<'a>>,
}

#[derive(Serialize)]
struct Whole<'a> {
    product: Product<'a>,
    marks: Vec<Mark>,
    for_wix: Script,
    for_wixl: Script,
}

/// A step through the tree. A folder is opened by one row, and closed by another.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Row<'a> {
    Open {
        depth: usize,
        folder: &'a Folder<'a>,
    },
    Close {
        depth: usize,
    },
    Component {
        depth: usize,
        id: &'a Id,
        guid: &'a Guid,
        file: Option<&'a str>,
    },
}

#[derive(Serialize)]
struct Group<'a> {
    id: &'a Id,
    components: Vec<&'a Id>,
}

impl<'a> Source<'a> {
    fn new(
        plan: &Plan,
        installer: &'a Installer,
        version: WixVersion,
        product: Option<Product<'a>>,
    ) -> Self {
        let groups = installer.groups.iter().map(|group| Group {
            id: &group.id,
            components: Vec::from_iter(group.parts.iter().filter_map(|part| match &part.kind {
                PartKind::Component(component) => Some(&component.id),
                PartKind::Folder(_) => None,
            })),
        });
        let of_product = product.iter().flat_map(|Product { metadata, .. }| {
            [&metadata.summary].into_iter().chain(&metadata.vendor)
        });
        let names = plan.nodes().map(|node| file_name(&node.path));
        let stops_wixl = names.chain(of_product.map(String::as_str)).any(wixl_loses);
        Self {
            is_wix_4: version == WixVersion::Four,
            platform: installer.architecture.name(),
            is_64_bit: installer.architecture.bits() == 64,
            tree: plan.target.layout.extensions,
            rows: rows(installer),
            groups: groups.collect(),
            stops_wixl,
            whole: product.map(|product| Whole {
                marks: product.marks(),
                for_wix: product.script(Reach::Disk),
                for_wixl: product.script(Reach::Registry),
                product,
            }),
        }
    }

    fn write(&self, template: &str, name: &str, workshop: &Workshop) -> Result<Vec<Staged>> {
        let escape = if self.is_wix_4 {
            escape_for_wix_4
        } else {
            escape_for_wix_3
        };
        let text = template::render(template, self, escape);
        let folder = format!("[INSTALLLOCATION]{}", self.tree.replace('/', r"\"));
        Ok(vec![
            workshop
                .file(name, |out| out.put(text.as_bytes()))?
                .installing_to(&folder),
        ])
    }
}

fn rows<'a>(installer: &'a Installer) -> Vec<Row<'a>> {
    let close =
        |from: usize, down_to: usize| (down_to..from).rev().map(|depth| Row::Close { depth });
    let above = installer.folders.iter().enumerate();
    let mut rows = Vec::from_iter(above.map(|(depth, folder)| Row::Open { depth, folder }));
    let mut open = installer.folders.len();
    for part in installer.groups.iter().flat_map(|group| &group.parts) {
        let depth = installer.folders.len() + part.depth;
        rows.extend(close(open, depth));
        open = depth;
        rows.push(match &part.kind {
            PartKind::Folder(folder) => {
                open += 1;
                Row::Open { depth, folder }
            }
            PartKind::Component(component) => Row::Component {
                depth,
                id: &component.id,
                guid: &component.guid,
                file: component.file.map(|node| node.path.as_str()),
            },
        });
    }
    rows.extend(close(open, 0));
    rows
}

/// wixl drops a `$` from each run of them, and does not read `!!` as one `!`.
fn escape_for_wix_3(text: &str) -> String {
    escape(text, "$(var.Dollar)", "$(var.Bang)")
}

fn escape_for_wix_4(text: &str) -> String {
    escape(text, "$$", "!!")
}

/// WiX reads `$(` and `!(` as variables.
fn escape(text: &str, dollar: &str, bang: &str) -> String {
    let mut escaped = xml::escape(text).replace('$', dollar);
    for variable in ["(loc.", "(wix.", "(bind.", "(bindpath."] {
        escaped = escaped.replace(&format!("!{variable}"), &format!("{bang}{variable}"));
    }
    escaped
}
