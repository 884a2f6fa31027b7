//! Whether the office finds filters and types of file, and can export with the filters.

use super::application::{self, Applications, NO_MODULE};
use super::{Step, Subject, Topic};
use crate::extension::declared::filters::{EXPORT, Filter, IMPORT};
use crate::target::inventory::{Stock, Supplied};

const FILTER_TOPIC: Topic = Topic("filter", "filters");

const TYPE_TOPIC: Topic = Topic("file type", "file types");

/// A change to one of the office's own gives only what differs, and is not tried.
pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let (declared, stock) = (&subject.declared, Stock::of(subject.target));
    let types = declared.types.iter().map(|it| it.node);
    let own_types = types.filter(|node| !stock.has(Supplied::Type, &node.name));
    let own_filters =
        (declared.filters.iter()).filter(|it| !stock.has(Supplied::Filter, &it.node.name));
    let steps = (own_types.map(|node| finding_type(&node.name).at(&node.at)))
        .chain(
            own_filters
                .clone()
                .filter_map(|it| imported_type(subject, it)),
        )
        .chain(own_filters.filter_map(|it| filter_step(subject, it)));
    Vec::from_iter(steps.map(|step| step.needing(subject.runtimes.iter().copied())))
}

fn imported_type(subject: &Subject, filter: &Filter) -> Option<Step> {
    let name = filter.file_type?;
    let is_in_question = filter.is_meant_to_have(IMPORT.flag)
        && !filter.is_named_by_a_type
        && !(subject.declared.types.iter()).any(|it| it.node.name == name.text)
        && !Stock::of(subject.target).has(Supplied::Type, &name.text);
    is_in_question.then(|| finding_type(&name.text).at(&name.at))
}

fn finding_type(name: &str) -> Step {
    let doing = format!("finding the file type `{name}`");
    Step::new(TYPE_TOPIC, "FindFileType", doing).with([name])
}

fn filter_step(subject: &Subject, filter: &Filter) -> Option<Step> {
    let (node, mut directions) = (filter.node, vec![IMPORT, EXPORT]);
    directions.retain(|it| filter.is_meant_to_have(it.flag));
    // With neither flag it is switched off.
    if directions.is_empty() && filter.flags.is_some() {
        return None;
    }
    let bits: u32 = directions.iter().map(|it| it.bit).sum();
    let mut services = Vec::from_iter(filter.service.map(|it| it.text.as_str()));
    if filter.uses_xml_adaptor() {
        let data = filter.user_data.map_or(&[][..], |data| &data.items);
        let places = [0]
            .into_iter()
            .chain(directions.iter().map(|it| it.service));
        services.extend(places.map(|place| data.get(place).map_or("", String::as_str)));
    }
    let module = filter.module.map_or(String::new(), |it| it.text.clone());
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
