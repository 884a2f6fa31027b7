//! What an extension's settings declare, as the office reads it. Rules and probes share these types.

pub(crate) mod command;
pub(crate) mod filters;
pub(crate) mod jobs;
pub(crate) mod menus;
pub(crate) mod paths;
pub(crate) mod shortcuts;
pub(crate) mod templates;

use super::settings::{Node, Settings, Value};
use command::{Controller, Handler};
use filters::{FileType, Filter};
use jobs::{Event, Job};
use menus::Menus;
use paths::Path;
use shortcuts::Keys;
use templates::DefaultTemplate;

/// In an `.xcu` file, it stands for the file's folder.
pub(crate) const ORIGIN: &str = "%origin%";

pub(crate) struct Declared<'a> {
    pub menus: Menus<'a>,
    pub keys: Vec<Keys<'a>>,
    pub handlers: Vec<Handler<'a>>,
    pub controllers: Vec<Controller<'a>>,
    pub jobs: Vec<Job<'a>>,
    pub events: Vec<Event<'a>>,
    pub types: Vec<FileType<'a>>,
    pub filters: Vec<Filter<'a>>,
    pub paths: Vec<Path<'a>>,
    pub default_templates: Vec<DefaultTemplate<'a>>,
    pub pages: Vec<Page<'a>>,
    pub add_ins: Vec<AddIn<'a>>,
}

/// In Tools > Options.
pub(crate) struct Page<'a> {
    pub group: &'a Node,
    pub node: &'a Node,
    pub dialog: Option<&'a Value>,
    pub handler: Option<&'a Value>,
}

/// Functions for Calc's formulas. The node is named after the service.
pub(crate) struct AddIn<'a> {
    pub node: &'a Node,
    pub functions: Vec<&'a Node>,
}

impl<'a> Declared<'a> {
    pub(crate) fn read(settings: &'a Settings) -> Self {
        let pages = |group: &'a Node| {
            group.members("Leaves").map(move |node| Page {
                group,
                node,
                dialog: node.given("OptionsPage"),
                handler: node.given("EventHandlerService"),
            })
        };
        let add_in = |node: &'a Node| AddIn {
            node,
            functions: node.members("AddInFunctions").collect(),
        };
        let members = |path| settings.members(&format!("org.openoffice.Office.{path}"));
        let types = FileType::all(settings);
        Self {
            menus: Menus::read(settings),
            keys: Keys::all(settings),
            handlers: Handler::all(settings),
            controllers: Controller::all(settings),
            jobs: Job::all(settings),
            events: Event::all(settings),
            filters: Filter::all(settings, &types),
            types,
            paths: Path::all(settings),
            default_templates: DefaultTemplate::all(settings),
            pages: members("OptionsDialog/Nodes").flat_map(pages).collect(),
            add_ins: members("CalcAddIns/AddInInfo").map(add_in).collect(),
        }
    }
}

/// Whether a `Context` lets a module through. The office only searches its text for the name.
pub(crate) fn lets_through(context: Option<&Value>, module: &str) -> bool {
    context.is_none_or(|listed| listed.text.contains(module))
}
