//! Applies the nodes of an `.xcu` file.

use std::mem;

use super::applied::Applied;
use super::applier::{Applier, Place};
use super::file;
use super::names::Part;
use super::schemas::Schemas;
use crate::base::limits;
use crate::base::xml::Element;
use crate::check::Checker;
use crate::diagnostic::Rule;
use crate::extension::configuration::document::Document;
use crate::extension::configuration::schema::{Members, Shape};
use crate::extension::configuration::{
    self, NAMESPACE, Operation, Stop, closed, misplaced, path, refuse, tag,
};
use crate::extension::media_type::Kind;
use crate::extension::settings::{Node, Settings};

pub(crate) const INVALID_SETTING: &Rule = &Rule {
    name: "invalid-setting",
    summary: "An `.xcu` file has an element, an operation, a type or a value that the office refuses.",
    effect: "the office drops the rest of the file, and any set member that it was adding",
    fix: "correct the setting",
    ..Rule::WARNING
};

pub(crate) fn file(
    checker: &mut Checker,
    schemas: &Schemas,
    document: &Document,
    applied: &mut Applied,
) {
    let Some(root) = &document.xml.root else {
        return;
    };
    // What is seen in a malformed file goes nowhere.
    let kept = file::is_malformed(document).then(|| mem::take(&mut checker.verdict.findings));
    let (absent, apache_items) = (applied.absent.len(), applied.apache_items.len());
    let mut applier = Applier {
        checker,
        schemas,
        document,
        path: Vec::new(),
        absent: &mut applied.absent,
        apache_items: &mut applied.apache_items,
        update_check: &mut applied.settings.update_check,
        are_files_together: applied.are_files_together,
        losses: 0,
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
    if root.name.local() == "items" && (end.is_err() || kept.is_some()) {
        checker.lose(Kind::ConfigurationData);
    }
    if let Some(findings) = kept {
        checker.verdict.findings = findings;
        applied.absent.truncate(absent);
        applied.apache_items.truncate(apache_items);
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
        let meter = self.checker.meter(item.at.path());
        meter.at_most(
            way.len() + 1,
            limits::XML_DEPTH,
            "names in a setting's path",
        )?;
        if self.is_foreign(component) {
            let start = foreign.root.enter(component, &item.at);
            start.merge_below(way, item);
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
            let node = root.enter(name, &element.at);
            applier.watching(node, |applier, node| {
                applier.follow(place, node, way, element)
            })
        })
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

    /// Marks the node if some of the work on it is lost.
    fn watching(
        &mut self,
        node: &mut Node,
        work: impl FnOnce(&mut Self, &mut Node) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let before = self.losses;
        let end = work(self, node);
        let is_cut = end
            .as_ref()
            .is_err_and(|stop| !matches!(stop, Stop::CutShort));
        node.is_incomplete |= is_cut || self.losses > before || file::is_malformed(self.document);
        end
    }

    pub(crate) fn content(
        &mut self,
        place: Place<'s>,
        node: &mut Node,
        parent: &Element,
    ) -> Result<(), Stop> {
        self.watching(node, |applier, node| applier.children(place, node, parent))
    }

    fn children(
        &mut self,
        place: Place<'s>,
        node: &mut Node,
        parent: &Element,
    ) -> Result<(), Stop> {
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
}
