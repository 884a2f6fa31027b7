//! Reads the names that an installation supplies.

use std::path::Path;

use super::image::Image;
use crate::base::layout::Layout;
use crate::base::xml::{self, Dialect, Element};
use crate::check::set::{Claim, Claimed};
use crate::target::PlatformSet;
use crate::target::inventory::{Inventory, Supplied};

/// `None` for a tree without programs.
pub(crate) fn read(root: &Path, layout: &Layout) -> Option<Inventory> {
    let image = Image::around(root);
    image.file(layout.program_path())?;
    let mut inventory = Inventory::default();
    for list in service_lists(&image, layout) {
        for name in list
            .descendants()
            .filter_map(|element| element.attribute("name"))
        {
            inventory.add(Supplied::Service, name);
        }
    }
    for library in basic_libraries(&image, layout) {
        inventory.add(Supplied::Library, library.to_lowercase());
    }
    let modules = Path::new(layout.basic).with_file_name("config/soffice.cfg/modules");
    for module in image.names(&modules) {
        let bytes = image.read(modules.join(&module).join("menubar/menubar.xml"));
        if let Ok(bar) = xml::parse("", &bytes.unwrap_or_default(), Dialect::Description) {
            let name = module.to_string_lossy();
            add_menus(&mut inventory, &bar, &name);
            inventory.add(Supplied::Menu, name);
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

pub(crate) fn claims(root: &Path, layout: &Layout) -> Vec<Claim> {
    let claim = |what, name: &str| Claim {
        what,
        name: name.to_owned(),
        platforms: PlatformSet::ALL,
        content: None,
        at: None,
    };
    let image = Image::around(root);
    let mut claims = Vec::new();
    for list in service_lists(&image, layout) {
        let names = list
            .descendants()
            .filter(|element| element.name.local() == "implementation")
            .filter_map(|element| element.attribute("name"));
        claims.extend(names.map(|name| claim(Claimed::Implementation, name)));
    }
    for library in basic_libraries(&image, layout) {
        claims.push(claim(Claimed::BasicLibrary, &library));
    }
    claims
}

/// The office's own `.components` files.
fn service_lists(image: &Image, layout: &Layout) -> impl Iterator<Item = Element> {
    let places = layout.services.iter().map(Path::new);
    let files = places.flat_map(|place| {
        let inside = image.names(place).into_iter().map(|name| place.join(name));
        inside.chain([place.to_owned()])
    });
    files.filter_map(|file| xml::parse("", &image.read(file)?, Dialect::Registry).ok())
}

fn basic_libraries(image: &Image, layout: &Layout) -> impl Iterator<Item = String> {
    let basic = Path::new(layout.basic);
    let names = image.names(basic).into_iter();
    names
        .filter(|name| image.file(basic.join(name).join("script.xlb")).is_some())
        .map(|name| name.to_string_lossy().into_owned())
}
