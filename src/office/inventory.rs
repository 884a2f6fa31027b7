//! Reads the names that an installation supplies.

use std::fs;
use std::path::Path;

use super::program::{entries, has_programs};
use crate::base::layout::Layout;
use crate::base::xml::{self, Dialect, Element};
use crate::target::inventory::{Inventory, Supplied};

/// `None` for a tree without programs.
pub fn read(root: &Path, layout: &Layout) -> Option<Inventory> {
    if !has_programs(root) {
        return None;
    }
    let mut inventory = Inventory::default();
    let places = layout.services.iter().map(|place| root.join(place));
    let lists = places.flat_map(|place| entries(&place).chain([place]));
    for list in lists.filter_map(|path| parse(&path)) {
        for name in list
            .descendants()
            .filter_map(|element| element.attribute("name"))
        {
            inventory.add(Supplied::Service, name);
        }
    }
    let basic = root.join(layout.basic);
    for library in entries(&basic).filter(|path| path.join("script.xlb").exists()) {
        inventory.add(Supplied::Library, name_of(&library).to_lowercase());
    }
    for module in entries(&basic.with_file_name("config/soffice.cfg/modules")) {
        if let Some(bar) = parse(&module.join("menubar/menubar.xml")) {
            inventory.add(Supplied::Menu, name_of(&module));
            add_menus(&mut inventory, &bar, &name_of(&module));
        }
    }
    Some(inventory)
}

fn add_menus(inventory: &mut Inventory, menu: &Element, path: &str) {
    for entry in &menu.children {
        match entry.attribute_where(|name| name.local() == "id") {
            Some(command) => {
                let longer = format!("{path}\\{command}");
                add_menus(inventory, entry, &longer);
                inventory.add(Supplied::Menu, longer);
            }
            None => add_menus(inventory, entry, path),
        }
    }
}

fn parse(path: &Path) -> Option<Element> {
    xml::parse("", &fs::read(path).ok()?, Dialect::Description).ok()
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
