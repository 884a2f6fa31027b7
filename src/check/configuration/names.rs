//! Names that lead to nothing in the configuration, and what was probably meant.

use super::applied::{Absent, Applied};
use super::applier::{Applier, IGNORED_SETTING, Place};
use super::schemas::Schemas;
use crate::base::xml::Element;
use crate::base::{limits, suggest};
use crate::check::{Checker, Offered};
use crate::diagnostic::{Harm, Meter, Rule};
use crate::extension::configuration::schema::{Members, Shape};
use crate::extension::configuration::{self, tag};
use crate::extension::settings::{Node, UPDATE_CHECK};
use crate::target::registry::{Fit, Registry};

pub(crate) const UNKNOWN_SETTING: &Rule = &Rule {
    name: "unknown-setting",
    summary: "An `.xcu` file names a component, node or property that no schema defines. A spare property of a new set member is a note, and so is what another office may have.",
    effect: "the office passes over it, and all that it holds, without a word",
    fix: "correct the name, or remove the setting",
    ..Rule::WARNING
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Node,
    Property,
}

/// The known name that is a few keystrokes from this one. A finding's severity hangs on it, so the
/// search is no mere hint.
fn slip<'n>(meter: Meter, name: &str, known: impl Iterator<Item = &'n str>) -> Option<&'n str> {
    suggest::near_miss(
        name,
        known.take_while(|other| meter.work(suggest::cost(name, other)).is_ok()),
    )
}

impl Applier<'_, '_> {
    /// Reports the last name of the path, which is not among these members of its group.
    pub(crate) fn report_unknown(
        &mut self,
        part: Part,
        place: Place,
        members: &Members,
        parent: &Element,
        element: &Element,
    ) {
        let Some((name, way @ [component, ..])) = self.path.split_last() else {
            return;
        };
        if self.schemas.faulty.contains(component) {
            return;
        }
        let known = || members.keys().map(String::as_str);
        let meter = self.checker.meter(element.at.path());
        let is_given = |near| {
            let mut siblings = parent
                .children
                .iter()
                .take_while(|_| meter.work(16).is_ok());
            siblings.any(|one| configuration::name(one) == Some(near))
        };
        let near = slip(meter, name, known());
        let is_in_other_version = Registry::of_all_versions().allows(&self.path);
        let is_misspelt = near.is_some_and(|near| !is_given(near)) && !is_in_other_version;
        let is_spare = place.is_new && part == Part::Property && !self.schemas.is_own(component);
        let is_lost = is_misspelt
            || (self.is_sure_of(component) && !is_spare && !element.children.is_empty());

        let deeper = || {
            let mut groups = members.iter().take_while(|_| meter.work(16).is_ok());
            let holds = |shape: &Shape| matches!(shape, Shape::Group { members, .. } if members.contains_key(name));
            groups.find_map(|(group, shape)| holds(shape).then_some(group))
        };
        let help = match (near, deeper()) {
            _ if is_in_other_version => "only other versions of the office have it".to_owned(),
            (_, Some(group)) => format!("put it inside `<node oor:name=\"{group}\">`"),
            (Some(near), _) => format!("did you mean `{near}`?"),
            _ if (1..=12).contains(&members.len()) => {
                format!("use one of: {}", Vec::from_iter(known()).join(", "))
            }
            _ => UNKNOWN_SETTING.fix.to_owned(),
        };
        let noun = match part {
            Part::Node => "node",
            Part::Property => "property",
        };
        let message = format!("`{}` has no {noun} `{name}`", way.join("/"));
        self.losses += usize::from(is_lost);
        let finding = self.checker.report(UNKNOWN_SETTING, message);
        finding
            .at(&element.at)
            .help(help)
            .harm(Harm::partial_if(is_lost));
    }

    /// Keeps the path for later, since a later file or another extension may add it.
    pub(crate) fn note_absent<'n>(
        &mut self,
        known: impl Iterator<Item = &'n str>,
        element: &Element,
    ) {
        self.losses += 1;
        let is_held = self.hold_path(element);
        let Some(name) = self.path.last().filter(|_| is_held) else {
            return;
        };
        let has_bare_op = element
            .attribute_where(|name| name.local() == "op")
            .is_some()
            && element
                .attribute_in(configuration::NAMESPACE, "op")
                .is_none();
        let fix = match tag(element) {
            _ if has_bare_op => "write `oor:op`, with the prefix",
            "item" => "add it first, with a `<node>` that has `oor:op=\"fuse\"`",
            "prop" => "give it `oor:op=\"fuse\"` and an `oor:type`",
            _ => "give it `oor:op=\"fuse\"`",
        };
        let near = suggest::near_miss(name, self.checker.tree.budget.for_hint(name, || known));
        self.absent.push(Absent {
            path: self.path.clone(),
            at: element.at.clone(),
            help: near.map_or(fix.to_owned(), |near| {
                format!("did you mean `{near}`? If it is new, {fix}")
            }),
        });
    }
}

/// Members that depend on how an office was built: the update check, and database drivers.
const IN_OTHER_BUILDS: [&str; 2] = [
    UPDATE_CHECK,
    "org.openoffice.Office.DataAccess.Drivers/Installed/",
];

pub(crate) fn report_absent(checker: &mut Checker, schemas: &Schemas, applied: &Applied) {
    for Absent { path, at, help } in &applied.absent {
        let [component, between @ .., name] = &path[..] else {
            continue;
        };
        let joined = path.join("/");
        let start = applied.settings.root.child(component);
        let parent = (between.iter()).fold(start, |node, inner| node?.child(inner));
        let place_of = |node: &Node| {
            let of_child = node.child(name).map(|child| child.at.clone());
            of_child.or_else(|| Some(node.property(name)?.at.clone()))
        };
        if let Some(later) = parent.and_then(place_of) {
            let message = format!("`{joined}` is changed before `{}` adds it", later.path());
            let help = "add it first: the office applies a file from its top, and the manifest from its end";
            checker.report(IGNORED_SETTING, message).at(at).help(help);
            continue;
        }
        let message = format!("`{joined}` is not there, and this does not add it");
        let is_own = schemas.is_own(component);
        let is_lost = match schemas.fit {
            _ if is_own => true,
            _ if IN_OTHER_BUILDS
                .iter()
                .any(|start| joined.starts_with(start)) =>
            {
                false
            }
            Fit::Listed => true,
            Fit::Installed => !Registry::of_all_versions().has_member(path),
            Fit::Guessed => false,
        };
        let finding = match is_own || joined.len() > limits::VALUE_BYTES {
            true => Some(checker.report(IGNORED_SETTING, message)),
            false => checker.expect(Offered::Setting, &joined, IGNORED_SETTING, message),
        };
        if let Some(finding) = finding {
            finding.at(at).help(help).harm(Harm::partial_if(is_lost));
        }
    }
}

/// Reports a component that neither the office nor the extension defines, unless another does.
pub(crate) fn expect_component(checker: &mut Checker, schemas: &Schemas, component: &Node) {
    let (name, at) = (&component.name, &component.at);
    // Then `unlisted-file` names the likely cause.
    if checker.has_forgotten_schema {
        return;
    }
    let (all_versions, meter) = (Registry::of_all_versions(), checker.meter(at.path()));
    let own = schemas.own.keys().map(String::as_str);
    let last_name = |full: &str| full.rsplit('.').next().map(str::to_lowercase);
    let known = || {
        let all = own.clone().chain(all_versions.component_names());
        all.take_while(|_| meter.work(32).is_ok())
    };
    let misspelt = slip(meter, name, known());
    let near = misspelt.or_else(|| known().find(|other| last_name(other) == last_name(name)));
    let (help, is_lost) = match near {
        _ if schemas.own.contains_key(name) => ("give its schema a `<component>`".to_owned(), true),
        _ if all_versions.component(name).is_some() => (
            "it belongs to a module or a version that this office is not".to_owned(),
            schemas.fit == Fit::Listed,
        ),
        Some(near) => (
            format!("did you mean `{near}`?"),
            misspelt.is_some() || may_be_sure(schemas, name),
        ),
        None => (
            "correct `oor:package` and `oor:name`, or list its `.xcs` file in the manifest".into(),
            may_be_sure(schemas, name),
        ),
    };
    let message = format!("no schema defines the component `{name}`");
    if let Some(finding) = checker.expect(Offered::Setting, name, UNKNOWN_SETTING, message) {
        let is_empty = component.is_empty();
        finding
            .at(at)
            .help(help)
            .harm(Harm::partial_if(is_lost && !is_empty));
    }
}

/// An office that we do not know may have any component in the offices' own packages.
fn may_be_sure(schemas: &Schemas, component: &str) -> bool {
    let packages = [
        "org.openoffice.",
        "org.libreoffice.",
        "org.apache.openoffice.",
    ];
    schemas.fit != Fit::Guessed || !packages.iter().any(|start| component.starts_with(start))
}
