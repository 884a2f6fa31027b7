//! The entries of menus and toolbars: an extension's own, and those that it merges into the office's.

use crate::extension::settings::{Node, Settings, Value};

pub(crate) const ADDONS: &str = "org.openoffice.Office.Addons";

pub(crate) struct Menus<'a> {
    /// Under Tools > Add-Ons, and under Help.
    pub entries: Vec<Entry<'a>>,
    pub in_menu_bar: Vec<Entry<'a>>,
    pub toolbars: Vec<Toolbar<'a>>,
    /// For the tabbed interface.
    pub notebook_bars: Vec<Toolbar<'a>>,
    pub merges: Vec<Merge<'a>>,
}

pub(crate) struct Toolbar<'a> {
    pub node: &'a Node,
    pub buttons: Vec<Entry<'a>>,
}

pub(crate) struct Entry<'a> {
    pub node: &'a Node,
    pub context: Option<&'a Value>,
    pub purpose: Purpose<'a>,
}

pub(crate) enum Purpose<'a> {
    Command(&'a Value),
    Menu(Vec<Entry<'a>>),
    EmptyMenu,
    /// It has words, and leads nowhere.
    Heading,
    /// A separator, a drawn line or nothing at all. Nobody misses it.
    Decoration,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Bar {
    Menu,
    Toolbar,
}

pub(crate) struct Merge<'a> {
    pub node: &'a Node,
    pub bar: Bar,
    pub toolbar: Option<&'a Value>,
    pub command: Option<&'a Value>,
    pub point: Option<&'a Value>,
    pub fallback: &'a str,
    pub context: Option<&'a Value>,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Menus<'a> {
    pub(crate) fn read(settings: &'a Settings) -> Self {
        let set = |name| settings.members(&format!("{ADDONS}/AddonUI/{name}"));
        let toolbars = |name| set(name).map(Toolbar::read).collect();
        let merges = |name, bar, items| {
            let nodes = set(name).flat_map(|group| group.children());
            nodes.map(move |node| Merge::read(node, bar, items))
        };
        Self {
            entries: entries(set("AddonMenu").chain(set("OfficeHelp"))),
            in_menu_bar: entries(set("OfficeMenuBar")),
            toolbars: toolbars("OfficeToolBar"),
            notebook_bars: toolbars("OfficeNotebookBar"),
            merges: merges("OfficeMenuBarMerging", Bar::Menu, "MenuItems")
                .chain(merges("OfficeToolbarMerging", Bar::Toolbar, "ToolBarItems"))
                .collect(),
        }
    }

    /// Whether some toolbar has buttons where LibreOffice reads them.
    pub(crate) fn has_buttons(&self) -> bool {
        self.toolbars.iter().any(|bar| !bar.buttons.is_empty())
    }
}

fn entries<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> Vec<Entry<'a>> {
    nodes.into_iter().map(Entry::read).collect()
}

impl<'a> Toolbar<'a> {
    /// Apache OpenOffice 4 has the buttons one level deeper.
    fn read(node: &'a Node) -> Self {
        let buttons = entries(node.children().filter(|it| it.name != "ToolBarItems"));
        Self { node, buttons }
    }

    /// The name by which the office knows it.
    pub(crate) fn resource(&self) -> String {
        format!("addon_{}", self.node.name)
    }
}

impl<'a> Entry<'a> {
    fn read(node: &'a Node) -> Self {
        let submenu = node.child("Submenu").map(|menu| entries(menu.children()));
        let purpose = match (node.given("URL"), submenu) {
            (Some(url), _) if url.text == "private:separator" => Purpose::Decoration,
            (_, Some(entries)) if !entries.is_empty() => Purpose::Menu(entries),
            (Some(url), _) => Purpose::Command(url),
            _ if !node.text("Title").contains(char::is_alphanumeric) => Purpose::Decoration,
            (None, Some(_)) if node.property("URL").is_none() => Purpose::EmptyMenu,
            _ => Purpose::Heading,
        };
        let context = node.given("Context");
        Self {
            node,
            context,
            purpose,
        }
    }

    pub(crate) fn titles(&self) -> impl Iterator<Item = &'a Value> + use<'a> {
        self.node.all_given("Title")
    }

    /// Where a title lacks the office's language, it takes English or the one with no language.
    pub(crate) fn fallback_title(&self) -> Option<&'a Value> {
        self.titles().find(|title| {
            let language = title.language.as_deref().unwrap_or_default();
            matches!(language.split(['-', '_']).next(), Some("" | "en"))
        })
    }
}

impl<'a> Merge<'a> {
    fn read(node: &'a Node, bar: Bar, items: &str) -> Self {
        Self {
            node,
            bar,
            toolbar: node.given("MergeToolBar"),
            command: node.given("MergeCommand"),
            point: node.given("MergePoint"),
            fallback: node.text("MergeFallback"),
            context: node.given("MergeContext"),
            entries: entries(node.members(items)),
        }
    }

    pub(crate) fn toolbar_name(&self) -> &'a str {
        self.toolbar.map_or("", |name| &name.text)
    }

    /// The commands on the way to the point.
    pub(crate) fn steps(&self) -> Vec<&'a str> {
        let steps = self.point.iter().flat_map(|point| point.text.split('\\'));
        steps.filter(|step| !step.is_empty()).collect()
    }

    /// The point in the menus of a module's folder, as the office's inventory spells it.
    pub(crate) fn point_in(&self, folder: &str) -> String {
        format!("{folder}\\{}", self.steps().join("\\"))
    }
}
