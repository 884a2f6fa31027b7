//! Jobs, and the events that start them.

use crate::base::suggest;
use crate::extension::settings::{Node, Settings, Value};

pub(crate) const JOBS: &str = "org.openoffice.Office.Jobs";

/// Only the office's code has these, so no table can be made of them.
#[rustfmt::skip]
const OFFICE_EVENTS: &[&str] = &[
    "onFirstVisibleTask", "onFirstRunInitialization", "onDocumentOpened", "onDocumentAdded",
    "OnStartApp", "OnCloseApp", "OnCreate", "OnNew", "OnLoadFinished", "OnLoad", "OnPrepareUnload",
    "OnUnload", "OnSave", "OnSaveDone", "OnSaveFailed", "OnSaveAs", "OnSaveAsDone", "OnSaveAsFailed",
    "OnCopyTo", "OnCopyToDone", "OnCopyToFailed", "OnSaveTo", "OnSaveToDone", "OnSaveToFailed",
    "OnFocus", "OnUnfocus", "OnPrint", "OnViewCreated", "OnPrepareViewClosing", "OnViewClosed",
    "OnModifyChanged", "OnTitleChanged", "OnVisAreaChanged", "OnModeChanged", "OnStorageChanged",
    "OnPageCountChange", "OnMailMerge", "OnMailMergeFinished", "OnFieldMerge", "OnFieldMergeFinished",
    "OnLayoutFinished", "OnSubComponentOpened", "OnSubComponentClosed",
];

pub(crate) struct Job<'a> {
    pub node: &'a Node,
    pub service: Option<&'a Value>,
    pub context: Option<&'a Value>,
}

pub(crate) struct Event<'a> {
    pub node: &'a Node,
    /// Each is named after a job.
    pub listed: Vec<&'a Node>,
}

impl<'a> Job<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |node: &'a Node| Self {
            node,
            service: node.given("Service"),
            context: node.given("Context"),
        };
        Vec::from_iter(settings.members(&format!("{JOBS}/Jobs")).map(read))
    }
}

impl<'a> Event<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |node: &'a Node| Self {
            node,
            listed: node.members("JobList").collect(),
        };
        Vec::from_iter(settings.members(&format!("{JOBS}/Events")).map(read))
    }

    /// It has jobs, and the office does not raise it.
    pub(crate) fn needs_raising(&self) -> bool {
        !self.listed.is_empty() && !OFFICE_EVENTS.contains(&self.node.name.as_str())
    }

    /// Any code can raise an event of its own, but not by a slip in the name of the office's.
    pub(crate) fn meant(&self) -> Option<&'static str> {
        suggest::within_edits(&self.node.name, OFFICE_EVENTS.iter().copied(), 2)
    }
}
