//! Reads an installation's own configuration.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::image::Image;
use crate::base::layout::Layout;
use crate::base::xml::Element;
use crate::diagnostic::Budget;
use crate::extension::configuration::document::Document;
use crate::extension::configuration::schema::Reader;
use crate::extension::configuration::{self, NAMESPACE, Operation, flag, tag};
use crate::target::registry::{Component, Registry, Stock};

/// Where each `.xcd` file really lies, by its name without that ending.
pub(crate) fn files(image: &Image, layout: &Layout) -> BTreeMap<String, PathBuf> {
    let list = |folder: &Path| {
        // The office too passes over a link that leads nowhere.
        BTreeMap::from_iter(image.names(folder).into_iter().filter_map(|file| {
            let name = file.to_str()?.strip_suffix(".xcd")?;
            Some((name.to_owned(), image.file(folder.join(&file))?))
        }))
    };
    let folder = Path::new(layout.registry);
    let in_use = list(folder);
    if in_use.contains_key("main") {
        return in_use;
    }
    // Debian's packages bring these, and their scripts then copy them to `/etc`.
    let mut packaged = list(&folder.with_file_name(".registry"));
    packaged.extend(in_use);
    packaged
}

/// `None` for a tree without one, or with one that cannot be read whole.
pub(crate) fn read(root: &Path, layout: &Layout) -> Option<Registry> {
    read_and(root, layout, &mut |_, _| {})
}

/// Also hands on each component's schema and data, with its name, in the office's order.
pub(super) fn read_and(
    root: &Path,
    layout: &Layout,
    also: &mut dyn FnMut(&str, &Element),
) -> Option<Registry> {
    let mut pending = BTreeMap::new();
    for (name, path) in files(&Image::around(root), layout) {
        let document = Document::parse(&name, &fs::read(path).ok()?);
        pending.insert(name, document);
    }
    let mut components = BTreeMap::new();
    while let Some((_, document)) = pending.pop_first() {
        load(&document, &mut pending, &mut components, also)?;
    }
    // Without this one it is no office's registry, and would make every name unknown.
    let is_whole = components.contains_key("org.openoffice.Office.Common");
    is_whole.then(|| components.into_iter().collect())
}

fn load(
    document: &Document,
    pending: &mut BTreeMap<String, Document>,
    components: &mut BTreeMap<String, Component>,
    also: &mut dyn FnMut(&str, &Element),
) -> Option<()> {
    let root = (document.xml.root.as_ref()).filter(|root| root.is_closed)?;
    for part in &root.children {
        let needed = part.attribute("file").and_then(|file| pending.remove(file));
        if let Some(dependency) = needed {
            load(&dependency, pending, components, also)?;
        }
        let Some(name) = configuration::component(part) else {
            continue;
        };
        also(&name, part);
        if part.name.is(NAMESPACE, "component-schema") {
            let earlier = |other: &str| components.get(other).map(|known| &known.schema);
            let budget = Budget::default();
            let mut reader = Reader::new(document, &name, &earlier, budget.on(""));
            reader.root(part).ok()?;
            let schema = reader.read.schema;
            components.entry(name).or_default().schema.merge(schema);
        } else if let Some(component) = components.get_mut(&name) {
            apply(&mut component.stock, part);
        }
    }
    Some(())
}

fn apply(stock: &mut Stock, element: &Element) {
    let is_on = |mark| matches!(flag(element, mark), Ok(Some(true)));
    stock.is_finalized |= is_on("finalized");
    stock.is_mandatory |= is_on("mandatory");
    let mut valued = BTreeSet::new();
    for child in &element.children {
        let (Some(name), Ok(operation)) = (configuration::name(child), Operation::of(child)) else {
            continue;
        };
        let earlier = stock.members.remove(name);
        let mut member = match operation {
            Operation::Remove => continue,
            Operation::Replace => Stock::default(),
            Operation::Modify | Operation::Fuse => earlier.unwrap_or_default(),
        };
        member.is_added |= operation.adds();
        apply(&mut member, child);
        let says = |value: &Element| !value.text.is_empty() || !value.children.is_empty();
        if tag(child) == "prop" && child.children.iter().any(says) {
            valued.insert(name);
        }
        let is_marked = member.is_added || member.is_finalized || member.is_mandatory;
        if is_marked || !member.members.is_empty() {
            stock.members.insert(name.to_owned(), member);
        }
    }
    stock.values = stock.values.max(valued.len());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::layout::USUAL;
    use crate::target::Target;

    /// The script and this file read the same office in two ways.
    #[test]
    #[ignore = "needs LibreOffice 7.4"]
    fn with_office_the_built_in_table_has_the_schemas_of_the_installed_office() {
        let installed = read(Path::new("/usr/lib/libreoffice"), &USUAL).unwrap();
        let target = Target {
            version: "7.4".parse().ok(),
            ..Target::default()
        };
        let (table, _) = Registry::of(&target);
        for name in installed.component_names() {
            let [real, listed] = [&installed, table].map(|one| one.component(name).unwrap());
            assert!(real.schema == listed.schema, "{name}");
            if name.ends_with(".Paths") {
                assert_eq!(real.stock, listed.stock);
            }
        }
    }
}
