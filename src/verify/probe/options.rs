//! Whether pages of Tools > Options can be built.

use super::{Step, Subject, Topic};
use crate::extension::declared::Page;

const PAGES: Topic = Topic("options page", "options pages");

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let step = |Page { group, node, .. }: &Page| {
        let doing = format!("building the options page `{}`", node.name);
        Step::new(PAGES, "BuildOptionsPage", doing)
            .with([&group.name, &node.name])
            .at(&node.at)
            .needing(subject.runtimes.iter().copied())
    };
    subject.declared.pages.iter().map(step).collect()
}
