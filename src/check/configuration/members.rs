//! Applies the members of a set, each of which is made from a template.

use super::applier::{Applier, Place};
use super::{office_nodes, sharing};
use crate::base::xml::Element;
use crate::extension::configuration::schema::{self, Shape};
use crate::extension::configuration::{Operation, Stop, flag, refuse};
use crate::extension::settings::{Node, UPDATE_CHECK};

impl<'s> Applier<'s, '_> {
    pub(crate) fn member(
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
    pub(crate) fn keep_update_check(&mut self, way: &[String], element: &Element) -> bool {
        let is_kept = UPDATE_CHECK.split('/').eq(&self.path);
        if is_kept {
            let job = (self.update_check).get_or_insert_with(|| Node::new("", element.at.clone()));
            job.merge_below(way, element);
        }
        is_kept
    }

    pub(crate) fn existing_member(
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
                let near = self
                    .checker
                    .tree
                    .budget
                    .meant(name, || known.map(String::as_str));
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
}
