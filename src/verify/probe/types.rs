//! Whether the office knows each type of a type library, as that library defines it.

use super::{NOT_WORKING, Notes, Reply, Step, Subject, Topic};
use crate::check::is_office_type;
use crate::extension::manifest::Item;
use crate::extension::media_type::Kind;
use crate::extension::native::types::{self, Damage, Type};

const TYPES: Topic = Topic("type", "types");

const LIBRARIES: Topic = Topic("type library", "type libraries");

/// What the probe answers for a type of a kind whose members it does not list.
const UNLISTED: &str = "*";

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let libraries = subject.items().filter(|item| item.kind == Kind::RdbTypes);
    libraries.filter_map(|item| step(subject, item)).collect()
}

fn step(subject: &Subject, item: &Item) -> Option<Step> {
    let (tree, path) = (&subject.extension.tree, item.path.as_deref()?);
    tree.file(path)?;
    let doing = format!("reading the types of `{}`", item.url);
    let opening = |suspect| {
        Step::new(LIBRARIES, "SearchTypeLibrary", &doing).with([
            subject.home.clone(),
            subject.url_of(path),
            suspect,
        ])
    };
    let step = match types::read(tree, path) {
        Ok(mut defined) => {
            defined.retain(|definition| !is_office_type(&definition.name));
            defined.first()?;
            Step::new(TYPES, "DescribeTypes", &doing)
                .with(defined.iter().map(|definition| &definition.name))
                .counting(defined.len())
                .judged_by(move |reply, notes| judge(&defined, reply, notes))
        }
        // Whether it is damaged is for the office to say. It also reads IDL source.
        Err(Damage::Definition(name, _)) => opening(name),
        Err(_) => opening(String::new()),
    };
    Some(step.at(&item.at))
}

/// The types after the first that fails most likely have the same cause.
fn judge(defined: &[Type], reply: &Reply, notes: &mut Notes) {
    if let Err(words) = &reply.answer {
        notes.failed(words);
    }
    let fault = |(definition, part): (&Type, &Result<String, String>)| {
        let name = &definition.name;
        match part.as_deref() {
            Err(words) => Some(format!("reading the type `{name}` failed: {words}")),
            Ok(UNLISTED) => None,
            Ok(listed) => members(definition)
                .find(|member| !listed.lines().any(|line| line == member))
                .map(|member| {
                    format!(
                        "the office has another definition of the type `{name}`, without `{member}`"
                    )
                }),
        }
    };
    if let Some(message) = defined.iter().zip(&reply.parts).find_map(fault) {
        notes.report(NOT_WORKING, message);
    }
}

/// As the probe writes them.
fn members(definition: &Type) -> impl Iterator<Item = String> {
    let methods = definition.methods.iter().map(|method| {
        let parameters = Vec::from_iter(method.parameters.iter().map(|it| it.of_type.as_str()));
        format!(
            "{} {}({})",
            method.returns,
            method.name,
            parameters.join(", ")
        )
    });
    let fields = definition.fields.iter().map(|(name, _)| name);
    methods.chain(fields.chain(definition.values.keys()).cloned())
}
