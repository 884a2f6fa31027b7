//! Applies the nodes of an `.xcu` file.

use super::names::{self, Absent, Part};
use super::schemas::Schemas;
use super::{file, office_nodes, sharing};
use crate::base::limits;
use crate::base::xml::Element;
use crate::check::{Checker, Finding, Rule, Severity};
use crate::extension::configuration::document::Document;
use crate::extension::configuration::schema::{self, Members, Shape};
use crate::extension::configuration::{
    self, Mistake, NAMESPACE, Operation, Stop, closed, flag, misplaced, path, refuse, tag,
};
use crate::extension::settings::{Node, Settings, UPDATE_CHECK};
use crate::target::LIBREOFFICE;
use crate::target::registry::{Fit, Stock};

pub const INVALID_SETTING: &Rule = &Rule {
    name: "invalid-setting",
    summary: "An `.xcu` file has an element, an operation, a type or a value that the office refuses.",
    effect: "the office drops the rest of the file, and any set member that it was adding",
    fix: "correct the setting",
    ..Rule::WARNING
};

pub const IGNORED_SETTING: &Rule = &Rule {
    name: "ignored-setting",
    summary: "A setting lacks the `oor:op` or `<value>` that it needs, or the office has locked it.",
    effect: "the office passes over it without a word",
    fix: "give a new set member or property `oor:op=\"fuse\"`",
    ..Rule::WARNING
};

const APACHE_TOOLBAR: &str = "has items in `ToolBarItems`, which only Apache OpenOffice reads";

/// An extension for both products may have a file of toolbars for each.
pub fn excuse_apache_toolbars(checker: &mut Checker, settings: &Settings) {
    if settings.has_libreoffice_toolbar() {
        let findings = checker.verdict.findings.iter_mut();
        for finding in findings.filter(|finding| finding.message.ends_with(APACHE_TOOLBAR)) {
            finding.severity(Severity::Note);
        }
    }
}

/// What an extension's files have done so far.
#[derive(Default)]
pub struct Applied {
    pub settings: Settings,
    /// As written, for components that only another extension can define.
    pub foreign: Settings,
    pub absent: Vec<Absent>,
    /// No file is for other platforms than the rest.
    pub are_files_together: bool,
}

/// What the office has at the node that is being changed.
#[derive(Clone, Copy)]
pub struct Place<'s> {
    pub shape: &'s Shape,
    pub stock: Option<&'s Stock>,
    /// It lies in a set member that this file adds.
    pub is_new: bool,
}

impl<'s> Place<'s> {
    pub fn stock_of(self, name: &str) -> Option<&'s Stock> {
        self.stock?.members.get(name)
    }

    fn inner(self, name: &str, shape: &'s Shape) -> Self {
        let stock = self.stock_of(name);
        Self {
            shape,
            stock,
            ..self
        }
    }
}

pub struct Applier<'s, 'a> {
    pub checker: &'s mut Checker<'a>,
    pub schemas: &'s Schemas<'s>,
    pub document: &'s Document,
    /// Of what is being changed, from the component on.
    pub path: Vec<String>,
    pub absent: &'s mut Vec<Absent>,
    update_check: &'s mut Option<Node>,
    pub are_files_together: bool,
}

pub fn file(checker: &mut Checker, schemas: &Schemas, document: &Document, applied: &mut Applied) {
    let Some(root) = &document.xml.root else {
        return;
    };
    let (findings, absent) = (checker.verdict.findings.len(), applied.absent.len());
    let mut applier = Applier {
        checker,
        schemas,
        document,
        path: Vec::new(),
        absent: &mut applied.absent,
        update_check: &mut applied.settings.update_check,
        are_files_together: applied.are_files_together,
    };
    let (known, foreign) = (&mut applied.settings.root, &mut applied.foreign);
    let end = match configuration::component(root) {
        Some(name) if root.name.local() != "items" => {
            if applier.is_foreign(&name) {
                foreign.merge(root);
            }
            applier.component(known, &name, &[], root)
        }
        _ => (root.children.iter()).try_for_each(|item| applier.item(known, foreign, item)),
    };
    if file::is_malformed(document) {
        checker.verdict.findings.truncate(findings);
        applied.absent.truncate(absent);
    } else if let Err(stop) = end {
        file::report_stop(checker, INVALID_SETTING, stop);
    }
}

impl<'s> Applier<'s, '_> {
    fn root_of(&self, component: &str) -> Option<&'s Shape> {
        self.schemas.get(component)?.root.as_deref()
    }

    fn is_foreign(&self, component: &str) -> bool {
        self.root_of(component).is_none()
            && !self.schemas.faulty.contains(component)
            && !file::is_malformed(self.document)
    }

    /// An entry of a profile's list of changes.
    fn item(
        &mut self,
        root: &mut Node,
        foreign: &mut Settings,
        item: &Element,
    ) -> Result<(), Stop> {
        if tag(item) != "item" {
            return misplaced(item, "`<oor:items>`", "`<item>`");
        }
        let names = item.attribute_in(NAMESPACE, "path").and_then(path::names);
        let Some((component, way)) = names.as_ref().and_then(|all| all.split_first()) else {
            let help = "write a path such as `oor:path=\"/org.openoffice.Office.Common/Save\"`";
            return refuse(item, "the `<item>` has no valid `oor:path`", help);
        };
        if self.is_foreign(component) && way.len() < limits::XML_DEPTH {
            let start = foreign.root.enter(component, &item.at);
            (way.iter()
                .fold(start, |node, name| node.enter(name, &item.at)))
            .merge(item);
        }
        self.component(root, component, way, item)
    }

    fn component(
        &mut self,
        root: &mut Node,
        name: &str,
        way: &[String],
        element: &Element,
    ) -> Result<(), Stop> {
        let Some(shape) = self.root_of(name) else {
            return Ok(());
        };
        let place = Place {
            shape,
            stock: self.schemas.registry.component(name).map(|one| &one.stock),
            is_new: false,
        };
        self.below(name, element, |applier| {
            applier.check_fixed_node(element)?;
            if tag(element) != "item" {
                root.note_lock(name, element);
            }
            applier.follow(place, root.enter(name, &element.at), way, element)
        })
    }

    /// Apache OpenOffice gives a toolbar a title, and its items a node of their own. Many
    /// extensions hold both that layout and LibreOffice's.
    fn is_apache_toolbar_part(&mut self, name: &str, toolbar: &Element, part: &Element) -> bool {
        let is_toolbar = matches!(&self.path[..], [component, _, set, _]
            if component == "org.openoffice.Office.Addons"
                && matches!(set.as_str(), "OfficeToolBar" | "OfficeNotebookBar"));
        let holds_nodes = |element: &Element| element.children.iter().any(|one| tag(one) == "node");
        let is_items = is_toolbar && name == "ToolBarItems" && holds_nodes(part);
        if is_items && self.checker.target.product.name == LIBREOFFICE.name {
            let is_alone = toolbar.children.len() <= 2
                && (toolbar.children.iter())
                    .filter(|one| tag(one) == "node")
                    .count()
                    == 1;
            let help = "for LibreOffice, put the items directly in the toolbar's node";
            (self.ignore(part, APACHE_TOOLBAR, help)).severity(names::severity(is_alone));
        }
        is_items || (is_toolbar && tag(part) == "prop")
    }

    /// Does some work with one more name on the path.
    pub fn below(
        &mut self,
        name: &str,
        element: &Element,
        work: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (names, bytes) = (limits::XML_DEPTH, limits::VALUE_BYTES);
        let length = self.path.iter().map(String::len).sum::<usize>() + name.len();
        if self.path.len() == names || length > 2 * bytes {
            let message = format!("a path has over {names} names, or {} bytes", 2 * bytes);
            return Err(Stop::PastLimit(message, element.at.clone()));
        }
        self.path.push(name.to_owned());
        let end = work(self);
        self.path.pop();
        end
    }

    /// Goes down a way of nodes that must be there, and applies the element's content at its end.
    fn follow(
        &mut self,
        place: Place<'s>,
        node: &mut Node,
        way: &[String],
        element: &Element,
    ) -> Result<(), Stop> {
        if self.is_locked(place.stock, element) {
            return closed(element);
        }
        let Some((name, rest)) = way.split_first() else {
            return self.content(place, node, element);
        };
        self.below(name, element, |applier| {
            let inner = match place.shape {
                Shape::Group { members, .. } => match members.get(name).map(|shape| &**shape) {
                    Some(Shape::Property(property)) if property.is_localized && rest.is_empty() => {
                        return applier.values(*property, node, name, element);
                    }
                    Some(Shape::Property(_)) => {
                        let help = "end the path at the node, and give the item a `<prop>`";
                        applier.ignore(element, "is a property, where a node must be", help);
                        None
                    }
                    Some(shape) => Some(place.inner(name, shape)),
                    None => {
                        applier.report_unknown(Part::Node, place, members, element, element);
                        None
                    }
                },
                Shape::Set { template, .. } => {
                    let member = applier.existing_member(place, node, name, template, element)?;
                    if member.is_none() {
                        applier.keep_update_check(rest, element);
                    }
                    member
                }
                _ => Some(place),
            };
            inner.map_or(Ok(()), |inner| {
                applier.follow(inner, node.enter(name, &element.at), rest, element)
            })
        })
    }

    fn content(&mut self, place: Place<'s>, node: &mut Node, parent: &Element) -> Result<(), Stop> {
        if let Shape::Unknown = place.shape {
            node.merge(parent);
            return closed(parent);
        }
        for child in &parent.children {
            if !matches!(tag(child), "node" | "prop") {
                return misplaced(child, "a node", "`<node>` and `<prop>`");
            }
            let name = self.document.name(child)?;
            if self.is_apache_toolbar_part(name, parent, child) {
                continue;
            }
            self.below(name, child, |applier| match (place.shape, tag(child)) {
                (Shape::Group { members, .. }, "node") => {
                    applier.fixed_node(place, members, node, parent, child)
                }
                (Shape::Group { .. }, _) => applier.property(place, node, parent, child),
                (_, "node") => applier.member(place, node, name, child),
                _ => {
                    let help = "a set holds only nodes: write `<node … oor:op=\"fuse\">`";
                    applier.ignore(child, "is a `<prop>` in a set", help);
                    Ok(())
                }
            })?;
        }
        closed(parent)
    }

    /// A node that the schema names.
    fn fixed_node(
        &mut self,
        place: Place<'s>,
        members: &'s Members,
        node: &mut Node,
        parent: &Element,
        element: &Element,
    ) -> Result<(), Stop> {
        let name = self.document.name(element)?;
        Operation::of(element)?;
        match members.get(name).map(|shape| &**shape) {
            None => self.report_unknown(Part::Node, place, members, parent, element),
            Some(Shape::Property(_)) => {
                let message = format!("`{name}` is a property, and not a node");
                return refuse(element, message, "write `<prop>`, with a `<value>` in it");
            }
            Some(shape) => {
                if *shape != Shape::Unknown {
                    self.check_fixed_node(element)?;
                }
                node.note_lock(name, element);
                let inner = node.enter(name, &element.at);
                self.follow(place.inner(name, shape), inner, &[], element)?;
            }
        }
        Ok(())
    }

    fn check_fixed_node(&mut self, element: &Element) -> Result<(), Stop> {
        if tag(element) == "item" {
            return Ok(());
        }
        self.check_lock(element)?;
        if let Operation::Modify | Operation::Fuse = Operation::of(element)? {
            return Ok(());
        }
        let path = self.path.join("/");
        let message = format!("`{path}` is no member of a set, and cannot be replaced or removed");
        refuse(element, message, "leave out `oor:op`")
    }

    fn member(
        &mut self,
        place: Place<'s>,
        set: &mut Node,
        name: &str,
        element: &Element,
    ) -> Result<(), Stop> {
        let operation = Operation::of(element)?;
        self.check_lock(element)?;
        flag(element, "mandatory")?;
        let template = self.template_name(place.shape, element)?;
        let shape = self.template(&template, element)?;
        let stock = place.stock_of(name).filter(|stock| stock.is_added);
        if self.is_locked(stock, element) {
            return Ok(());
        }
        let exists = stock.is_some() || set.child(name).is_some();
        if operation == Operation::Remove {
            if let Some(stock) = stock {
                office_nodes::report_removal(self.checker, &self.path, stock, &element.at);
            }
            set.remove_child(name);
            if !stock.is_some_and(|stock| stock.is_mandatory) {
                set.removed.insert(name.to_owned());
            }
        } else if operation == Operation::Replace || (operation == Operation::Fuse && !exists) {
            let mut member = Node::new(name, element.at.clone());
            let fresh = Place {
                shape,
                stock: None,
                is_new: true,
            };
            // It joins its set only at its end tag, so a mistake in it loses all of it.
            self.content(fresh, &mut member, element)?;
            member.is_replaced = operation == Operation::Replace;
            member.template = Some(template);
            let earlier = set.child(name).filter(|earlier| earlier.template.is_some());
            if let Some(earlier) = earlier.filter(|earlier| sharing::is_lost(earlier, &member)) {
                self.report_repeated(&earlier.at, element);
            }
            *set.enter(name, &element.at) = member;
            set.note_lock(name, element);
        } else if let Some(inner) = self.existing_member(place, set, name, &template, element)? {
            set.note_lock(name, element);
            self.content(inner, set.enter(name, &element.at), element)?;
        } else if self.keep_update_check(&[], element) {
            set.note_lock(name, element);
        }
        Ok(())
    }

    /// Keeps a change to an absent member, if that is the update check. `way` leads on from it.
    fn keep_update_check(&mut self, way: &[String], element: &Element) -> bool {
        let is_kept = UPDATE_CHECK.split('/').eq(&self.path) && way.len() < limits::XML_DEPTH;
        if is_kept {
            let at = &element.at;
            let job = (self.update_check).get_or_insert_with(|| Node::new("", at.clone()));
            (way.iter().fold(job, |node, name| node.enter(name, at))).merge(element);
        }
        is_kept
    }

    fn existing_member(
        &mut self,
        place: Place<'s>,
        set: &Node,
        name: &str,
        template: &str,
        element: &Element,
    ) -> Result<Option<Place<'s>>, Stop> {
        let stock = place.stock_of(name).filter(|stock| stock.is_added);
        let own = set.child(name);
        if stock.is_none() && own.is_none() {
            let of_the_office = place.stock.into_iter().flat_map(|all| all.members.keys());
            self.note_absent(of_the_office.map(String::as_str), element);
            return Ok(None);
        }
        let made_from = own.and_then(|member| member.template.as_deref());
        Ok(Some(Place {
            shape: self.template(made_from.unwrap_or(template), element)?,
            stock: stock.filter(|_| !own.is_some_and(|member| member.is_replaced)),
            ..place
        }))
    }

    fn template_name(&self, set: &Shape, element: &Element) -> Result<String, Stop> {
        let Shape::Set { template, others } = set else {
            return Ok(String::new());
        };
        let named = schema::template_of(element, &self.path[0])?.map(|parts| parts.join(":"));
        match named {
            Some(named) if named != *template && !others.contains(&named) => refuse(
                element,
                format!("the set holds members of `{template}`, and not of `{named}`"),
                "leave out `oor:node-type` and `oor:component`",
            ),
            named => Ok(named.unwrap_or_else(|| template.clone())),
        }
    }

    fn template(&self, full_name: &str, element: &Element) -> Result<&'s Shape, Stop> {
        let (component, name) = full_name.rsplit_once(':').unwrap_or_default();
        let schema = self.schemas.get(component);
        match schema.map(|known| known.templates.get(name)) {
            Some(Some(shape)) => Ok(shape),
            Some(None)
                if !self.schemas.faulty.contains(component) && self.is_sure_of(component) =>
            {
                let known = schema.into_iter().flat_map(|one| one.templates.keys());
                let near = self.schemas.nearest(name, known.map(String::as_str));
                let hint = near.map(|near| format!(": did you mean `{near}`?"));
                refuse(
                    element,
                    format!("the set's template `{name}` is not defined in `{component}`"),
                    format!(
                        "correct the set's `oor:node-type` in the schema{}",
                        hint.unwrap_or_default()
                    ),
                )
            }
            _ => Ok(&Shape::Unknown),
        }
    }

    /// Whether a name that we do not find in a component is not in the target's either.
    pub fn is_sure_of(&self, component: &str) -> bool {
        self.schemas.fit != Fit::Guessed || self.schemas.is_own(component)
    }

    /// Reports a change to what the office has finalized.
    pub fn is_locked(&mut self, stock: Option<&Stock>, element: &Element) -> bool {
        let is_locked = stock.is_some_and(|stock| stock.is_finalized);
        if is_locked {
            let help = "remove the setting: no extension can change this";
            let is_sure = self.is_sure_of(&self.path[0]);
            let finding = self.ignore(element, "is finalized by the office", help);
            finding.severity(names::severity(is_sure));
        }
        is_locked
    }

    /// The element's own `oor:finalized`.
    pub fn check_lock(&mut self, element: &Element) -> Result<(), Stop> {
        let mut names = element.attributes.iter().map(|(name, _)| name);
        let meant = names.find(|name| name.local().to_ascii_lowercase().starts_with("final"));
        if let (None, Some(name)) = (flag(element, "finalized")?, meant) {
            let cause = format!("is not locked by `{}`", name.written);
            self.ignore(element, &cause, "write `oor:finalized`");
        }
        Ok(())
    }

    /// Reports that what is at the path has no effect.
    pub fn ignore(&mut self, element: &Element, cause: &str, help: &str) -> &mut Finding {
        let message = format!("`{}` {cause}", self.path.join("/"));
        let mistake = Mistake::new(element, message, help);
        file::report(self.checker, IGNORED_SETTING, mistake)
    }
}
