//! The office's own work, which no extension may break.

use super::application::NOT_INSTALLED;
use super::shortcuts::SHORTCUTS;
use super::{Step, Topic};

const DOCUMENTS: Topic = Topic("document", "documents");

/// Each with its name, its factory, its document service, and its filters for saving and for PDF.
#[rustfmt::skip]
const APPLICATIONS: [[&str; 5]; 2] = [
    ["Writer", "swriter", "com.sun.star.text.TextDocument", "writer8", "writer_pdf_Export"],
    ["Calc", "scalc", "com.sun.star.sheet.SpreadsheetDocument", "calc8", "calc_pdf_Export"],
];

pub(crate) fn steps() -> Vec<Step> {
    let mut steps = Vec::new();
    for [name, factory, service, own_filter, pdf_filter] in APPLICATIONS {
        let step = |topic, call, doing: &str| {
            Step::new(topic, call, format!("{doing} a {name} document"))
                .with([factory, service])
                .when_answered(move |answer, notes| {
                    if answer == NOT_INSTALLED {
                        notes.untried(format!("the office has no {name}"));
                    }
                })
        };
        let more = |call, doing, filter| step(DOCUMENTS, call, doing).with([filter]).counting(0);
        steps.extend([
            step(DOCUMENTS, "MakeDocument", "making"),
            more("SaveDocument", "saving", own_filter),
            more("ReopenDocument", "reopening", own_filter),
            more("ExportDocument", "exporting PDF from", pdf_filter),
        ]);
        if factory == "swriter" {
            steps.push(step(SHORTCUTS, "PressShortcut", "pressing a shortcut in"));
        }
    }
    steps
}
