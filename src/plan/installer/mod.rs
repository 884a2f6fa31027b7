//! A Windows installer's folders, components and features, whatever writes them down.

pub(crate) mod checks;
mod host;
mod identity;
mod ids;
mod product;
pub(crate) mod script;
pub(crate) mod text;
pub(crate) mod upgrade;
pub(crate) mod version;

use serde::Serialize;

pub(crate) use host::Host;
pub use identity::{InstallerFeature, InstallerIdentity};
pub(crate) use ids::{Guid, Id};
pub(crate) use product::Product;

use super::{Node, Plan, Planned};
use crate::source::{file_name, parent};

pub(crate) struct Installer<'a> {
    pub architecture: Architecture,
    /// From the office's root down to the folder of extensions.
    pub folders: Vec<Folder<'a>>,
    /// One for each extension, which holds its companion too.
    pub groups: Vec<ComponentGroup<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Architecture {
    X86,
    X64,
    Arm64,
}

impl Architecture {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::X86 => "x86",
            Self::X64 => "x64",
            Self::Arm64 => "arm64",
        }
    }

    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::X86 => 32,
            Self::X64 | Self::Arm64 => 64,
        }
    }
}

pub(crate) struct ComponentGroup<'a> {
    pub id: Id,
    /// Each folder comes directly before its content.
    pub parts: Vec<Part<'a>>,
}

pub(crate) struct Part<'a> {
    /// How many of the group's folders it lies in.
    pub depth: usize,
    pub kind: PartKind<'a>,
}

pub(crate) enum PartKind<'a> {
    Folder(Folder<'a>),
    Component(Component<'a>),
}

#[derive(Serialize)]
pub(crate) struct Folder<'a> {
    pub id: Id,
    pub name: &'a str,
}

/// A file, or the promise to create an empty folder.
pub(crate) struct Component<'a> {
    pub id: Id,
    pub guid: Guid,
    pub file: Option<&'a Node>,
}

impl Plan {
    pub(crate) fn installer(&self) -> Installer<'_> {
        let host = Host::of(&self.target);
        Installer {
            architecture: host.architecture,
            folders: folders(self.target.layout.extensions),
            groups: self
                .with_companions()
                .iter()
                .map(|content| group(content, host))
                .collect(),
        }
    }
}

fn folders(path: &str) -> Vec<Folder<'_>> {
    let above = parent(path).split_terminator('/').map(|name| Folder {
        id: Id::above_extensions(name),
        name,
    });
    let last = Folder {
        id: Id::extensions_folder(),
        name: file_name(path),
    };
    above.chain([last]).collect()
}

fn group<'a>(content: &[&'a Planned], host: Host) -> ComponentGroup<'a> {
    ComponentGroup {
        id: Id::component_group(&content[0].directory),
        parts: content.iter().flat_map(|it| parts(it, host)).collect(),
    }
}

fn parts(planned: &Planned, host: Host) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    for (index, node) in planned.nodes.iter().enumerate() {
        let path = node.path.as_str();
        let mut depth = path.matches('/').count();
        if node.content.is_none() {
            let folder = Folder {
                id: Id::folder(path),
                name: file_name(path),
            };
            parts.push(Part {
                depth,
                kind: PartKind::Folder(folder),
            });
            depth += 1;
        }
        let holds_something = planned
            .nodes
            .get(index + 1)
            .is_some_and(|next| parent(&next.path) == path);
        if !holds_something {
            let component = Component {
                id: Id::component(path),
                guid: Guid::component(path, host),
                file: node.content.is_some().then_some(node),
            };
            parts.push(Part {
                depth,
                kind: PartKind::Component(component),
            });
        }
    }
    parts
}
