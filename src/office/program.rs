//! What an office's own files say about it.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::image::Image;
use super::registry;
use crate::base::layout::Layout;
use crate::extension::binary::Binary;
use crate::source::File;
use crate::target::{Deferred, PlatformSet, Product, Target};

/// The office itself, which the `soffice` script starts.
pub(crate) fn soffice(root: &Path) -> PathBuf {
    root.join(Layout::of(root).program_path())
}

pub(crate) fn has_programs(root: &Path) -> bool {
    soffice(root).is_file()
}

pub(crate) fn target(root: &Path) -> Target {
    let (image, layout) = (Image::around(root), Layout::of(root));
    // Apache OpenOffice names itself in the first, and LibreOffice in the second.
    let files = registry::files(&image, layout);
    let texts = ["brand", "main"].map(|name| {
        let bytes = files.get(name).and_then(|path| fs::read(path).ok());
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    });
    let said = |name| texts.iter().find_map(|text| setting(text, name));
    let product = Product::branded(said("ooName").unwrap_or_default());
    let runs_on = program_header(&image, layout).map(|binary| PlatformSet::of_binary(&binary));
    let platform = (runs_on.unwrap_or_default() & product.platforms())
        .iter()
        .next();
    Target {
        platforms: Vec::from_iter(platform),
        product,
        version: said("ooSetupVersionAboutBox").and_then(|text| text.parse().ok()),
        layout,
        preset: None,
        installed_registry: deferred(root, registry::read),
        installed_inventory: deferred(root, super::inventory::read),
        installed_python: deferred(root, super::python::read),
    }
}

fn deferred<T: 'static>(root: &Path, read: fn(&Path, &Layout) -> Option<T>) -> Deferred<T> {
    let root = root.to_owned();
    Deferred::new(move || read(&root, Layout::of(&root)))
}

/// Searched as text: the file has megabytes, and the schema's own entry has no value.
fn setting<'a>(registry: &'a str, name: &str) -> Option<&'a str> {
    let quoted = format!("\"{name}\"");
    let properties = registry.split(&quoted).skip(1);
    let mut values = properties.filter_map(|rest| {
        // A property that closes itself ends where the next one begins.
        let property = rest.split_once("</prop>")?.0.split("<prop").next()?;
        let (_, value) = property.split_once("<value>")?;
        Some(value.split_once('<')?.0.trim())
    });
    values.find(|value| !value.is_empty())
}

fn program_header(image: &Image, layout: &Layout) -> Option<Binary> {
    let mut head = Vec::new();
    fs::File::open(image.file(layout.program_path())?)
        .ok()?
        .take(4096)
        .read_to_end(&mut head)
        .ok()?;
    Binary::read(&File::in_memory(head))
}
