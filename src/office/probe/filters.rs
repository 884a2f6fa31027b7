//! Whether the office finds filters and types of file, and can export with the filters.

use super::application::{self, Applications, NO_MODULE};
use super::{Step, Subject, Topic};
use crate::check::references::filters::{FILTERS, TYPES, XML_ADAPTOR};
use crate::check::references::{given, text};
use crate::extension::settings::Node;
use crate::target::inventory::{Stock, Supplied};

const FILTER_TOPIC: Topic = Topic {
    one: "filter",
    many: "filters",
};

const TYPE_TOPIC: Topic = Topic {
    one: "file type",
    many: "file types",
};

/// Each flag that gives a filter a direction, with its bit, and the place in the XML adaptor's
/// `UserData` of the service that it needs.
const DIRECTIONS: [(&str, u32, usize); 2] = [("IMPORT", 1, 2), ("EXPORT", 2, 3)];

/// A change to one of the office's own gives only what differs, and is not tried.
pub fn steps(subject: &Subject) -> Vec<Step> {
    let stock = Stock::of(subject.target);
    let own = |set, what| {
        let nodes = subject.settings.members(set).iter();
        nodes.filter(move |node| !stock.has(what, &node.name))
    };
    let types = own(TYPES, Supplied::Type).map(|node| finding_type(&node.name).at(&node.at));
    let filters = own(FILTERS, Supplied::Filter).filter_map(|node| filter_step(subject, node));
    let imported = own(FILTERS, Supplied::Filter).filter_map(|node| imported_type(subject, node));
    let needing = |step: Step| step.needing(subject.runtimes.iter().copied());
    types.chain(imported).chain(filters).map(needing).collect()
}

/// The office comes to an import filter from a type, and either of them may name the other.
fn imported_type(subject: &Subject, filter: &Node) -> Option<Step> {
    let (name, types) = (given(filter, "Type")?, subject.settings.members(TYPES));
    let is_its_type =
        |it: &Node| it.name == name.text || text(it, "PreferredFilter") == filter.name;
    let is_in_question = text(filter, "Flags").contains("IMPORT")
        && !types.iter().any(is_its_type)
        && !Stock::of(subject.target).has(Supplied::Type, &name.text);
    is_in_question.then(|| finding_type(&name.text).at(&name.at))
}

fn finding_type(name: &str) -> Step {
    let doing = format!("finding the file type `{name}`");
    Step::new(TYPE_TOPIC, "FindFileType", doing).with([name])
}

fn filter_step(subject: &Subject, node: &Node) -> Option<Step> {
    // What is meant, even where the office cannot read it so.
    let flags = text(node, "Flags").to_uppercase();
    let directions = Vec::from_iter(DIRECTIONS.into_iter().filter(|it| flags.contains(it.0)));
    // With neither flag it is switched off.
    if directions.is_empty() && !flags.is_empty() {
        return None;
    }
    let bits: u32 = directions.iter().map(|it| it.1).sum();
    let mut services = Vec::from_iter(given(node, "FilterService").map(|it| it.text.as_str()));
    if services == [XML_ADAPTOR] {
        let data = given(node, "UserData").map_or(&[][..], |data| &data.items);
        let places = [0].into_iter().chain(directions.iter().map(|it| it.2));
        services.extend(places.map(|place| data.get(place).map_or("", String::as_str)));
    }
    let module = text(node, "DocumentService").to_owned();
    let applications =
        Applications::all(Stock::of(subject.target)).only(|it| it.identifier == module);
    let is_known = !applications.is_empty();
    let doing = format!("trying the filter `{}`", node.name);
    let step = Step::new(FILTER_TOPIC, "TryFilter", doing)
        .with([
            &node.name,
            &module,
            &applications.argument(),
            &bits.to_string(),
        ])
        .with(services)
        .at(&node.at)
        .when_answered(move |answer, notes| {
            if answer == NO_MODULE {
                application::judge_absent(&module, is_known, notes);
            }
        });
    Some(step)
}
