//! What an installer looks for on a machine, what it concludes, and when it refuses. All of it is
//! said in tables, so no code of ours runs there.

mod choice;
mod marks;
mod minimum;
mod neighbours;
mod office;
mod order;

use serde::Serialize;

use super::Product;
pub(crate) use marks::Mark;

/// Where an installer's searches can look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Disk,
    /// wixl knows no other search.
    Registry,
}

#[derive(Default, Serialize)]
pub(crate) struct Script {
    pub properties: Vec<(&'static str, String)>,
    pub searches: Vec<Search>,
    /// They run in both sequences of an installation, so a second run must change nothing.
    pub assignments: Vec<Assignment>,
    /// Windows tries them in no fixed order, once the features are chosen.
    pub conditions: Vec<Condition>,
    /// Only these properties reach the elevated half of an installation.
    pub secure: Vec<String>,
}

/// Sets a property, if it finds something.
#[derive(Serialize)]
pub(crate) struct Search {
    pub id: String,
    pub property: String,
    /// `None` for the `INSTALLLOCATION` of the command line.
    pub start: Option<Lookup>,
    pub below: Option<Below>,
}

/// Reads a value under `HKLM`.
#[derive(Serialize)]
pub(crate) struct Lookup {
    pub key: String,
    /// Empty for the key's default value.
    pub name: String,
    pub gives: Gives,
}

/// Each has its number in the tables, and its name in WiX.
#[derive(Clone, Copy, Serialize)]
pub(crate) enum Gives {
    /// The folder that the value names, if that exists.
    #[serde(rename = "directory")]
    Folder = 0,
    /// The folder above the path that the value names.
    #[serde(rename = "file")]
    Parent = 1,
    #[serde(rename = "raw")]
    Text = 2,
}

/// A folder below the one that a search starts from, or a file in it.
#[derive(Default, Serialize)]
pub(crate) struct Below {
    pub folder: String,
    pub file: Option<String>,
    /// The least and the greatest that the file may have.
    pub versions: Option<[String; 2]>,
}

#[derive(Serialize)]
pub(crate) struct Assignment {
    pub id: String,
    /// In the sequence of actions.
    pub place: i32,
    pub condition: String,
    pub property: &'static str,
    pub value: String,
}

/// The installer stops with the message, unless the condition holds.
#[derive(Serialize)]
pub(crate) struct Condition {
    pub holds: String,
    pub message: String,
}

impl Product<'_> {
    pub(crate) fn script(&self, reach: Reach) -> Script {
        let mut script = Script::default();
        script.conduct();
        script.keep_order(self);
        script.find_office(self, reach);
        // The searches for each extension lead to `ADDLOCAL` or a refusal, in the first half already.
        let found = script.searches.iter().map(|it| it.property.clone());
        script.secure.extend(found);
        script.choose_features(self, reach);
        script.require_office_version(self, reach);
        script.spare_neighbours(self, reach);
        script
    }
}

impl Script {
    fn conduct(&mut self) {
        let properties = [
            // There is no dialog in which to modify anything.
            ("ARPNOMODIFY", "1"),
            // A file in use must neither close a user's office nor restart the machine.
            ("MSIRESTARTMANAGERCONTROL", "DisableShutdown"),
            ("REBOOT", "ReallySuppress"),
        ];
        (self.properties).extend(properties.map(|(name, value)| (name, value.to_owned())));
        // Windows decides what to copy while the earlier release is still there. It would spare a
        // library that has a version, which would then go with that release.
        self.set(
            "REINSTALLMODE",
            "amus",
            "NOT Installed AND NOT REINSTALLMODE",
        );
    }

    fn read(&mut self, property: &str, lookup: Lookup) {
        self.search(property, Some(lookup), None);
    }

    fn search(&mut self, property: &str, start: Option<Lookup>, below: Option<Below>) {
        self.searches.push(Search {
            id: format!("Search{}", self.searches.len()),
            property: property.to_owned(),
            start,
            below,
        });
    }

    /// Assignments take place in the order of these calls.
    fn set(&mut self, property: &'static str, value: &str, condition: &str) {
        const AFTER_SEARCHES: usize = 51;
        // Only those that add a feature can be so many, and their order does not matter.
        const BEFORE_COSTING: usize = 699;
        let number = self.assignments.len();
        self.assignments.push(Assignment {
            id: format!("Set{property}{number}"),
            place: BEFORE_COSTING.min(AFTER_SEARCHES + number) as i32,
            condition: condition.to_owned(),
            property,
            value: value.to_owned(),
        });
    }

    fn refuse(&mut self, when: &str, message: &str) {
        self.conditions.push(Condition {
            holds: format!("NOT ({when})"),
            message: message.to_owned(),
        });
    }
}

impl Lookup {
    fn new(key: &str, name: &str, gives: Gives) -> Self {
        let (key, name) = (key.to_owned(), name.to_owned());
        Self { key, name, gives }
    }
}

impl Below {
    fn file(folder: &str, name: &str) -> Self {
        Self {
            folder: folder.replace('/', r"\"),
            file: Some(name.to_owned()),
            versions: None,
        }
    }
}
