//! Code that the office runs without a user's choosing one of the extension's commands.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Bounded;
use crate::check::components::{self, Code};
use crate::check::{Checker, Offered};
use crate::extension::declared::Declared;
use crate::extension::declared::filters::{EXPORT, IMPORT, XSLT};
use crate::extension::declared::jobs::JOBS;
use crate::extension::settings::{Node, Settings};
use crate::target::registry::Registry;

/// Code that the office runs by itself.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Autostart {
    /// How the office comes to run it.
    pub kind: AutostartKind,
    /// The event, URL patterns, file type or the like that start it, if the extension names them.
    pub on: Option<String>,
    /// The service, macro, stylesheet or file that runs, if the extension names it.
    pub runs: Option<String>,
    /// The name of its node in the configuration, if it has one.
    pub name: Option<String>,
}

/// How the office comes to run some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum AutostartKind {
    /// A job on an event.
    Job,
    /// A macro that is bound to an event of the application, or of every document.
    EventBinding,
    /// A component that is run to ask what it holds, when the extension is registered.
    Registration,
    /// It is given the commands and links whose URL matches.
    ProtocolHandler,
    /// It is given the files whose URL matches.
    ContentProvider,
    /// It is shown files that are being opened.
    TypeDetection,
    /// It reads or writes a type of file.
    Filter,
    /// It opens a type of file in the office's stead.
    Loader,
    /// It answers requests, such as for a password, in the user's stead.
    InteractionHandler,
    /// It is given the database connections whose URL matches.
    DatabaseDriver,
    /// It makes or drives a part of a window.
    UserInterface,
    /// A spelling or grammar checker, a hyphenator, a thesaurus or a smart tag. It is given text.
    Language,
    /// Calc loads it to learn its functions.
    AddIn,
    /// A kind that a later oxtpack has put in a record.
    #[serde(other)]
    Other,
}

impl fmt::Display for AutostartKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(formatter)
    }
}

use AutostartKind::*;

/// Where a member of a set gives some text.
#[derive(Clone, Copy)]
enum Field {
    Name,
    Property(&'static str),
    /// The names in a set of its own.
    Members(&'static str),
    Absent,
}

use Field::*;

/// The sets of which each member is one hook: its kind, what starts it, and what runs.
#[rustfmt::skip]
const SETS: &[(&str, AutostartKind, Field, Field)] = &[
    ("org.openoffice.Office.Events/ApplicationEvents/Bindings", EventBinding, Name, Property("BindingURL")),
    ("org.openoffice.Office.ProtocolHandler/HandlerSet", ProtocolHandler, Property("Protocols"), Name),
    ("org.openoffice.TypeDetection.Misc/FrameLoaders", Loader, Property("Types"), Name),
    ("org.openoffice.TypeDetection.Misc/ContentHandlers", Loader, Property("Types"), Name),
    ("org.openoffice.Interaction/InteractionHandlers", InteractionHandler, Members("HandledRequestTypes"), Property("ServiceName")),
    ("org.openoffice.ucb.InteractionHandler/InteractionHandlers", InteractionHandler, Absent, Property("ServiceName")),
    ("org.openoffice.Office.DataAccess.Drivers/Installed", DatabaseDriver, Name, Property("Driver")),
    ("org.openoffice.Office.UI.Controller/Registered/PopupMenu", UserInterface, Property("Command"), Property("Controller")),
    ("org.openoffice.Office.UI.Controller/Registered/StatusBar", UserInterface, Property("Command"), Property("Controller")),
    ("org.openoffice.Office.UI.Controller/Registered/ToolBar", UserInterface, Property("Command"), Property("Controller")),
    ("org.openoffice.Office.UI.Factories/Registered/UIElementFactories", UserInterface, Property("Type"), Property("FactoryImplementation")),
];

/// The sets that name language tools, and the service that each such tool has.
#[rustfmt::skip]
const LANGUAGE_TOOLS: [(&str, &str); 4] = [
    ("SpellCheckers", "com.sun.star.linguistic2.SpellChecker"),
    ("GrammarCheckers", "com.sun.star.linguistic2.Proofreader"),
    ("Hyphenators", "com.sun.star.linguistic2.Hyphenator"),
    ("Thesauri", "com.sun.star.linguistic2.Thesaurus"),
];

/// The office looks for all that have one of these services, with no word in the configuration.
const OTHER_SOUGHT: [(&str, AutostartKind); 4] = [
    ("com.sun.star.smarttags.SmartTagRecognizer", Language),
    ("com.sun.star.smarttags.SmartTagAction", Language),
    ("com.sun.star.sheet.AddIn", AddIn),
    ("com.sun.star.sdbc.Driver", DatabaseDriver),
];

pub(super) fn find(
    checker: &Checker,
    settings: &Settings,
    declared: &Declared,
    code: &[Code],
) -> Bounded<Autostart> {
    let mut found = Bounded::default();
    found.jobs(declared, Registry::of(checker.target).0);
    for &(set, kind, on, runs) in SETS {
        for node in settings.members(set) {
            found.member(kind, node, on, runs);
        }
    }
    let providers = settings.node("org.openoffice.ucb.Configuration/ContentProviders");
    for node in providers.into_iter().flat_map(Node::descendants) {
        let (on, runs) = (Property("URLTemplate"), Property("ServiceName"));
        found.member(ContentProvider, node, on, runs);
    }
    found.files(declared);
    found.sought(checker, settings, code);
    for code in code.iter().filter(|code| code.declared.is_none()) {
        found.note(Registration, "", &code.path, "");
    }
    found
}

impl Field {
    fn of(self, node: &Node) -> String {
        match self {
            Name => node.name.clone(),
            Property(name) => node.text(name).to_owned(),
            Members(set) => Vec::from_iter(node.members(set).map(|it| it.name.as_str())).join(" "),
            Absent => String::new(),
        }
    }
}

impl Bounded<Autostart> {
    fn note(&mut self, kind: AutostartKind, on: &str, runs: &str, name: &str) {
        let given = |text: &str| Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        self.add(on.len() + runs.len() + name.len(), || Autostart {
            kind,
            on: given(on),
            runs: given(runs),
            name: given(name),
        });
    }

    fn member(&mut self, kind: AutostartKind, node: &Node, on: Field, runs: Field) {
        let runs = runs.of(node);
        if !runs.trim().is_empty() {
            self.note(kind, &on.of(node), &runs, &node.name);
        }
    }

    fn jobs(&mut self, declared: &Declared, registry: &Registry) {
        let jobs = declared
            .jobs
            .iter()
            .map(|job| (&job.node.name, job.service));
        let services = HashMap::<_, _>::from_iter(jobs);
        // Any other event is raised by a command, or by code that runs already.
        for event in declared.events.iter().filter(|it| !it.needs_raising()) {
            for entry in &event.listed {
                let service = services.get(&entry.name).copied().flatten();
                self.note(
                    Job,
                    &event.node.name,
                    service.map_or("", |it| &it.text),
                    &entry.name,
                );
            }
        }
        // A job of the office has its events already.
        for job in &declared.jobs {
            if registry.has_member(&[JOBS, "Jobs", &job.node.name].map(str::to_owned)) {
                self.member(Job, job.node, Absent, Property("Service"));
            }
        }
    }

    fn files(&mut self, declared: &Declared) {
        for file_type in &declared.types {
            self.member(
                TypeDetection,
                file_type.node,
                Name,
                Property("DetectService"),
            );
        }
        for filter in &declared.filters {
            // The office's adaptor passes the file on to the converter that `UserData` names.
            let data = filter.user_data.map_or(&[][..], |data| &data.items);
            let places: &[usize] = match data.first() {
                Some(converter) if converter.trim() == XSLT => {
                    &[0, IMPORT.stylesheet, EXPORT.stylesheet]
                }
                _ => &[0],
            };
            let passed_on = places.iter().filter_map(|&place| data.get(place));
            let passed_on =
                Vec::from_iter(passed_on.map(|it| it.trim()).filter(|it| !it.is_empty()));
            let runs = match filter.service {
                Some(service) if passed_on.is_empty() || !filter.uses_xml_adaptor() => {
                    service.text.clone()
                }
                _ => passed_on.join(" "),
            };
            if !runs.is_empty() {
                self.note(Filter, filter.node.text("Type"), &runs, &filter.node.name);
            }
        }
    }

    /// Each such service is told by the best name that is known for its code.
    fn sought(&mut self, checker: &Checker, settings: &Settings, code: &[Code]) {
        const MANAGER: &str = "org.openoffice.Office.Linguistic/ServiceManager";
        const ADD_INS: &str = "org.openoffice.Office.CalcAddIns/AddInInfo";
        // Such a jar offers every name that it mentions, also those that it only uses.
        let is_vague =
            |code: &Code| code.language == components::Language::Java && code.declared.is_none();
        let offered = match code.iter().any(is_vague) {
            true => Vec::new(),
            false => checker.verdict.offers.names(Offered::Service, ""),
        };
        let manager = settings.node(MANAGER);
        let tools = LANGUAGE_TOOLS.map(|(set, service)| {
            let configured = manager
                .map(|manager| manager.members(set))
                .unwrap_or_default();
            (service, Language, configured)
        });
        let others = OTHER_SOUGHT.map(|(service, kind)| match kind {
            AddIn => (service, kind, settings.members(ADD_INS)),
            _ => (service, kind, Default::default()),
        });
        for (service, kind, configured) in tools.into_iter().chain(others) {
            let declared = code.iter().filter_map(|code| code.declared.as_ref());
            let mut names = Vec::from_iter(
                (declared.flat_map(|component| &component.implementations))
                    .filter(|it| it.services.iter().any(|name| name == service))
                    .map(|it| it.name.as_str()),
            );
            if names.is_empty() {
                names.extend(configured.map(|node| node.name.as_str()));
            }
            if names.is_empty() && offered.binary_search(&service).is_ok() {
                names.push("");
            }
            for name in names {
                self.note(kind, service, name, "");
            }
        }
    }
}
