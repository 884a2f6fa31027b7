//! Whether the office has what an `.xcs` file defines. Its defaults are not compared, since any
//! extension may set other values.

use super::lenient::{self, attribute};
use super::written::{Setting, Wish, bytes_of};
use super::{SETTINGS, ask, files, judge};
use crate::base::xml::Element;
use crate::diagnostic::Meter;
use crate::extension::has_suffix;
use crate::extension::media_type::Kind;
use crate::target::registry::Registry;
use crate::verify::probe::{Step, Subject};

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let paths = files(subject, Kind::ConfigurationSchema).into_iter();
    let roots = paths.filter_map(|path| lenient::read(&subject.extension.tree, path)?.xml.root);
    roots
        .flat_map(|root| steps_of(&root, subject.extension.tree.budget.on(root.at.path())))
        .collect()
}

/// Those of all its `.xcs` files, whether the manifest lists them or not.
pub(crate) fn components(subject: &Subject) -> Vec<String> {
    let tree = &subject.extension.tree;
    let files = tree.files().filter(|(path, _)| has_suffix(path, ".xcs"));
    let roots = files.filter_map(|(path, _)| lenient::read(tree, path)?.xml.root);
    roots.map(|root| lenient::component(&root)).collect()
}

fn steps_of(root: &Element, meter: Meter) -> Vec<Step> {
    let component = lenient::component(root);
    // The office keeps its own definition, which a copy from another version need not match.
    if Registry::of_all_versions().component(&component).is_some() {
        return Vec::new();
    }
    let (mut leaves, mut steps) = (Vec::new(), Vec::new());
    for content in (root.children.iter()).filter(|child| child.name.local() == "component") {
        gather(
            std::slice::from_ref(&component),
            content,
            &mut leaves,
            &mut steps,
            meter,
        );
    }
    if !leaves.is_empty() {
        let doing = format!("reading what `{}` defines", root.at.path());
        let step = ask(doing, &leaves);
        steps.insert(
            0,
            step.when_answered(move |text, notes| judge::schema(&leaves, text, notes)),
        );
    }
    steps
}

fn gather(
    way: &[String],
    group: &Element,
    leaves: &mut Vec<Setting>,
    steps: &mut Vec<Step>,
    meter: Meter,
) {
    for element in &group.children {
        let Some(name) = attribute(element, "name") else {
            continue;
        };
        let path = [way, &[name.to_owned()]].concat();
        if meter.keep(bytes_of(&path)).is_err() {
            return;
        }
        match element.name.local() {
            "group" => {
                gather(&path, element, leaves, steps, meter);
                continue;
            }
            "set" => {
                let doing = format!("making a member for the set `{}`", path.join("/"));
                let step = Step::new(SETTINGS, "MakeSetMember", doing).counting(0);
                steps.push(step.with([&path[0], &path[1..].join("/")]).at(&element.at));
            }
            _ => {}
        }
        let (wish, at) = (Wish::Node, element.at.clone());
        leaves.push(Setting { path, wish, at });
    }
}
