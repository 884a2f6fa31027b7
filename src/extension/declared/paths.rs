//! Folders that are added to the office's paths, and the files that the office takes from them.

use std::collections::BTreeMap;

use super::ORIGIN;
use crate::base::litter::is_litter;
use crate::extension::settings::{Node, Settings};
use crate::extension::{has_suffix, url};
use crate::source::{Tree, parent};

/// What the office seeks in the path of the same name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Template,
    AutoText,
    Palette,
    Gallery,
    Dictionary,
    Iconset,
}

/// The factory of each application, and the endings of its templates.
#[rustfmt::skip]
const TEMPLATES: [(&str, &str); 4] = [
    ("com.sun.star.text.TextDocument", ".ott .oth .otm .odt .fodt .stw .dot .dotx .dotm .docx"),
    ("com.sun.star.sheet.SpreadsheetDocument", ".ots .ods .fods .stc .xlt .xltx .xltm .xlsx"),
    ("com.sun.star.presentation.PresentationDocument", ".otp .odp .fodp .sti .potx .potm .pptx"),
    ("com.sun.star.drawing.DrawingDocument", ".otg .odg .fodg .std"),
];

pub(crate) fn ends_in_any(file: &str, endings: &str) -> bool {
    endings.split(' ').any(|ending| has_suffix(file, ending))
}

/// The document service that opens a template.
pub(crate) fn application_of(template: &str) -> Option<&'static str> {
    let mut all = TEMPLATES.into_iter();
    all.find_map(|(service, endings)| ends_in_any(template, endings).then_some(service))
}

impl Content {
    pub(crate) fn of_path(name: &str) -> Option<Self> {
        use Content::*;
        [Template, AutoText, Palette, Gallery, Dictionary, Iconset]
            .into_iter()
            .find(|it| it.path_name() == name)
    }

    pub(crate) fn path_name(self) -> &'static str {
        match self {
            Self::Template => "Template",
            Self::AutoText => "AutoText",
            Self::Palette => "Palette",
            Self::Gallery => "Gallery",
            Self::Dictionary => "Dictionary",
            Self::Iconset => "Iconset",
        }
    }

    pub(crate) fn includes(self, file: &str) -> bool {
        let endings = match self {
            Self::Template => return application_of(file).is_some() && !is_litter(file),
            Self::AutoText => ".bau",
            Self::Palette => ".soc .sob .sod .soe .sog .soh .sop .gpl .ase",
            Self::Gallery => ".thm .sdg",
            Self::Dictionary => ".dic",
            Self::Iconset => ".zip",
        };
        ends_in_any(file, endings) && !is_litter(file)
    }

    /// How many folders the office descends. One of templates is a category.
    fn depth(self) -> usize {
        usize::from(self == Self::Template)
    }
}

/// One of the office's paths, such as `Template`, and the folders that are added to it.
pub(crate) struct Path<'a> {
    pub node: &'a Node,
    pub content: Option<Content>,
    pub folders: Vec<&'a Node>,
}

/// The content below one folder.
#[derive(Default)]
pub(crate) struct Held<'t> {
    pub found: Vec<&'t str>,
    pub too_deep: Vec<&'t str>,
}

impl<'a> Path<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |node: &'a Node| Self {
            node,
            content: Content::of_path(&node.name),
            folders: node.members("InternalPaths").collect(),
        };
        let nodes = settings.members("org.openoffice.Office.Paths/Paths");
        nodes.map(read).collect()
    }

    /// Each file that the office finds, in any language, with the node of its folder.
    pub(crate) fn files<'t>(&self, tree: &'t Tree) -> BTreeMap<&'t str, &'a Node> {
        let of_folder = |folder: &&'a Node| {
            let held = self.content.map(|content| Held::by(folder, content, tree));
            let (files, folder) = (held.unwrap_or_default().found, *folder);
            files.into_iter().map(move |file| (file, folder))
        };
        self.folders.iter().flat_map(of_folder).collect()
    }

    /// Whether the extension has nothing for this path, and is made for another. A folder that is
    /// not there then loses nothing.
    pub(crate) fn is_leftover(&self, all: &[Self], tree: &Tree) -> bool {
        let lacks = |content: Content| !tree.files().any(|(file, _)| content.includes(file));
        self.content.is_some_and(lacks) && all.iter().any(|path| !path.files(tree).is_empty())
    }
}

impl<'t> Held<'t> {
    /// A variable such as `$(vlang)` stands for any folder.
    pub(crate) fn by(folder: &Node, content: Content, tree: &'t Tree) -> Self {
        let (mut held, base) = (Self::default(), parent(folder.at.path()));
        let inner = folder.name.strip_prefix(ORIGIN);
        let Some(inner) = inner.and_then(|rest| url::resolve(base, rest)) else {
            return held;
        };
        let steps = Vec::from_iter(inner.split('/').filter(|step| !step.is_empty()));
        let meter = tree.budget.on(folder.at.path());
        let files = tree.files_in(before_variable(&inner));
        for (file, _) in files.take_while(|(file, _)| meter.work(64 + file.len()).is_ok()) {
            let mut way = parent(file).split('/').filter(|name| !name.is_empty());
            let fits = |step: &&str| {
                way.next()
                    .is_some_and(|name| name == *step || step.contains("$("))
            };
            if content.includes(file) && steps.iter().all(fits) {
                match way.count() <= content.depth() {
                    true => held.found.push(file),
                    false => held.too_deep.push(file),
                }
            }
        }
        held
    }
}

/// The folders of a path up to a variable such as `$(vlang)`, which only the office can fill in.
pub(crate) fn before_variable(path: &str) -> &str {
    path.split_once("$(")
        .map_or(path, |(start, _)| parent(start))
}
