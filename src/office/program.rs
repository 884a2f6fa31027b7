//! What an office's own files say about it.

use std::fs;
use std::io::Read;
use std::path::Path;

use crate::base::xml::{self, Dialect};
use crate::check::Target;
use crate::check::set::{Claim, Claimed};
use crate::extension::binary::Binary;
use crate::extension::dependency::Product;
use crate::source::File;
use crate::target::platform::PlatformSet;

pub fn target(root: &Path) -> Target {
    let registry = fs::read(root.join("share/registry/main.xcd")).unwrap_or_default();
    let registry = String::from_utf8_lossy(&registry);
    let version = setting(&registry, "ooSetupVersionAboutBox");
    let is_apache = setting(&registry, "ooName").is_some_and(|name| name.contains("OpenOffice"));
    let platforms = program_header(root).map(|binary| binary.platforms());
    Target {
        platforms: Vec::from_iter(platforms.and_then(|set| set.iter().next())),
        product: if is_apache {
            Product::OpenOffice
        } else {
            Product::LibreOffice
        },
        version: version.and_then(|text| text.to_owned().try_into().ok()),
    }
}

/// Searched as text: the file has megabytes, and the schema's own entry has no value.
fn setting<'a>(registry: &'a str, name: &str) -> Option<&'a str> {
    let quoted = format!("\"{name}\"");
    let properties = registry.split(&quoted).skip(1);
    let mut values = properties.filter_map(|rest| {
        let (_, value) = rest.split_once("</prop>")?.0.split_once("<value>")?;
        Some(value.split_once('<')?.0.trim())
    });
    values.find(|value| !value.is_empty())
}

fn program_header(root: &Path) -> Option<Binary> {
    let mut head = Vec::new();
    let program = fs::File::open(root.join("program/soffice.bin")).ok()?;
    program.take(4096).read_to_end(&mut head).ok()?;
    Binary::read(&File::in_memory(head))
}

pub fn claims(root: &Path) -> Vec<Claim> {
    let list = |folder| {
        fs::read_dir(root.join(folder))
            .into_iter()
            .flatten()
            .flatten()
            .map(|it| it.path())
    };
    let claim = |what, name: &str| Claim {
        what,
        name: name.to_owned(),
        platforms: PlatformSet::ALL,
        at: None,
    };
    let mut claims = Vec::new();
    for registry in list("program/services").chain([root.join("program/services.rdb")]) {
        let bytes = fs::read(registry).unwrap_or_default();
        if let Ok(components) = xml::parse("", &bytes, Dialect::Registry) {
            let found = components
                .descendants()
                .filter(|it| it.name.local() == "implementation");
            let names = found.filter_map(|it| it.attribute("name"));
            claims.extend(names.map(|name| claim(Claimed::Implementation, name)));
        }
    }
    for library in list("share/basic").filter(|path| path.join("script.xlb").exists()) {
        let name = library.file_name().unwrap_or_default().to_string_lossy();
        claims.push(claim(Claimed::BasicLibrary, &name));
    }
    claims
}
