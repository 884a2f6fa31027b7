//! Filters, and the types of file that they read and write.

use std::collections::HashSet;

use crate::extension::settings::{Node, Settings, Value};

pub(crate) const TYPES: &str = "org.openoffice.TypeDetection.Types";

pub(crate) const XSLT: &str = "com.sun.star.documentconversion.XSLTFilter";

pub(crate) struct FileType<'a> {
    pub node: &'a Node,
    pub url_patterns: Option<&'a Value>,
    pub detector: Option<&'a Value>,
}

pub(crate) struct Filter<'a> {
    pub node: &'a Node,
    pub flags: Option<&'a Value>,
    pub file_type: Option<&'a Value>,
    /// The office comes to an import filter from a type, and either of them may name the other.
    pub is_named_by_a_type: bool,
    pub module: Option<&'a Value>,
    pub service: Option<&'a Value>,
    pub user_data: Option<&'a Value>,
}

#[derive(PartialEq)]
pub(crate) struct Direction {
    pub flag: &'static str,
    pub bit: u32,
    /// Where in `UserData` the XML adaptor looks for these.
    pub service: usize,
    pub stylesheet: usize,
}

#[rustfmt::skip]
pub(crate) const IMPORT: &Direction = &Direction { flag: "IMPORT", bit: 1, service: 2, stylesheet: 4 };
#[rustfmt::skip]
pub(crate) const EXPORT: &Direction = &Direction { flag: "EXPORT", bit: 2, service: 3, stylesheet: 5 };

impl<'a> FileType<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |node: &'a Node| Self {
            node,
            url_patterns: node.given("URLPattern"),
            detector: node.given("DetectService"),
        };
        Vec::from_iter(settings.members(&format!("{TYPES}/Types")).map(read))
    }
}

impl<'a> Filter<'a> {
    pub(super) fn all(settings: &'a Settings, types: &[FileType]) -> Vec<Self> {
        let preferred = types.iter().map(|it| it.node.text("PreferredFilter"));
        let preferred = HashSet::<&str>::from_iter(preferred);
        let read = |node: &'a Node| Self {
            node,
            flags: node.given("Flags"),
            file_type: node.given("Type"),
            is_named_by_a_type: preferred.contains(&*node.name),
            module: node.given("DocumentService"),
            service: node.given("FilterService"),
            user_data: node.given("UserData"),
        };
        let nodes = settings.members("org.openoffice.TypeDetection.Filter/Filters");
        nodes.map(read).collect()
    }

    pub(crate) fn has(&self, flag: &str) -> bool {
        self.flags
            .is_some_and(|flags| flags.items.iter().any(|item| item == flag))
    }

    /// Even where the office cannot read it so.
    pub(crate) fn is_meant_to_have(&self, flag: &str) -> bool {
        self.flags
            .is_some_and(|flags| flags.text.to_uppercase().contains(flag))
    }

    pub(crate) fn uses_xml_adaptor(&self) -> bool {
        self.service
            .is_some_and(|it| it.text == "com.sun.star.comp.Writer.XmlFilterAdaptor")
    }
}
