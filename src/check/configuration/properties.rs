//! Applies the properties and values of an `.xcu` file.

use indexmap::IndexMap;

use super::applier::{Applier, Place};
use super::file::{self, MISREAD_VALUE};
use super::names::Part;
use crate::base::xml::Element;
use crate::diagnostic::Harm;
use crate::extension::configuration::schema::{Property, Shape};
use crate::extension::configuration::{
    LINGUISTIC, Mistake, NAMESPACE, Operation, Stop, closed, misplaced, refuse, tag, value,
};
use crate::extension::settings::{Node, Value};

impl<'s> Applier<'s, '_> {
    pub(crate) fn property(
        &mut self,
        place: Place<'s>,
        node: &mut Node,
        parent: &Element,
        element: &Element,
    ) -> Result<(), Stop> {
        let Shape::Group {
            members,
            is_extensible,
        } = place.shape
        else {
            return Ok(());
        };
        let (name, operation) = (self.document.name(element)?, Operation::of(element)?);
        let declared = self.document.declared_type(element)?;
        self.check_lock(element)?;
        let stock = place.stock_of(name);
        let exists = node.property(name).is_some() || stock.is_some_and(|one| one.is_added);
        let property = match members.get(name).map(|shape| &**shape) {
            _ if self.is_locked(stock, element) => return Ok(()),
            Some(Shape::Unknown) => {
                node.note_lock(name, element);
                node.merge_property(name, element);
                return Ok(());
            }
            Some(Shape::Property(_)) if operation == Operation::Remove => {
                let message = format!("`{name}` is in the schema, and cannot be removed");
                return refuse(element, message, "give it `<value xsi:nil=\"true\"/>`");
            }
            Some(Shape::Property(property)) => *property,
            Some(_) => {
                let message = format!("`{name}` is a node, and not a property");
                return refuse(element, message, "write `<node>`");
            }
            None if operation == Operation::Remove => {
                node.remove_property(name);
                node.removed.insert(name.to_owned());
                return Ok(());
            }
            None if !is_extensible => {
                self.report_unknown(Part::Property, place, members, parent, element);
                return Ok(());
            }
            None if exists => Property::ADDED,
            None if !operation.adds() => {
                self.note_absent(members.keys().map(String::as_str), element);
                return Ok(());
            }
            None if declared.is_none() => {
                let message = format!("`{name}` is in no schema, and has no type");
                return refuse(
                    element,
                    message,
                    "give it an `oor:type`, such as `xs:string`",
                );
            }
            None => Property::ADDED,
        };
        let kind = property.kind.narrowed(self.document, element)?;
        node.note_lock(name, element);
        if property.is_localized && operation == Operation::Replace {
            node.remove_property(name);
        }
        if element.children.is_empty() && has_text(element) {
            self.ignore(
                element,
                "has text, and no `<value>`",
                "put the text in a `<value>`",
            );
        } else if element.children.is_empty() && property == Property::ADDED && !exists {
            node.set(name, &element.at, Vec::new());
        }
        self.values(Property { kind, ..property }, node, name, element)
    }

    pub(crate) fn values(
        &mut self,
        property: Property,
        node: &mut Node,
        name: &str,
        parent: &Element,
    ) -> Result<(), Stop> {
        // For each language, the last value. `None` is nil.
        let mut given = IndexMap::<&str, Option<Value>>::new();
        let mut overwriting = None;
        let end = parent.children.iter().try_for_each(|element| {
            let value = self.value(property, element)?;
            let language = element
                .attribute("xml:lang")
                .filter(|_| property.is_localized);
            let language = language.unwrap_or_default();
            if let Some(Some(earlier)) = given.get(language)
                && value.as_ref().is_none_or(|new| new.text != earlier.text)
            {
                overwriting.get_or_insert(element);
            }
            given.insert(language, value);
            Ok(())
        });
        if let Some(element) = overwriting {
            self.report_overwriting(property, name, element);
        }
        if !given.is_empty() {
            let mut values = node
                .remove_property(name)
                .map_or(Vec::new(), |old| old.values);
            if !property.is_localized
                && let (Some(old), Some((_, Some(new)))) = (values.pop(), given.first())
                && old.items != new.items
            {
                self.report_repeated(&old.at, parent);
            }
            self.checker
                .meter(parent.at.path())
                .work(16 * values.len())?;
            values.retain(|old| !given.contains_key(old.language.as_deref().unwrap_or_default()));
            values.extend(given.into_values().flatten());
            node.set(name, &parent.at, values);
        }
        end.and(closed(parent))
    }

    /// `None` if it is nil, or not in the file.
    fn value(&mut self, property: Property, element: &Element) -> Result<Option<Value>, Stop> {
        if tag(element) != "value" {
            return misplaced(element, "a `<prop>`", "`<value>`");
        }
        let kind = property.kind.narrowed(self.document, element)?;
        let is_nil = value::is_nil(element)?;
        if is_nil && !property.is_nillable {
            let message = format!("`{}` cannot be nil", self.path.join("/"));
            return refuse(element, message, "give it a value");
        }
        let is_elsewhere = match property.is_localized {
            true => is_removed(element)?,
            false => element.attribute_in(NAMESPACE, "external").is_some(),
        };
        if is_nil || is_elsewhere {
            return Ok(None);
        }
        let misread = value::parse(self.document, element, kind)?;
        if let Some(mistake) = self.as_its_reader_sees(element, misread) {
            self.losses += 1;
            file::report(self.checker, MISREAD_VALUE, mistake);
        }
        let mut value = Value::read(element);
        value.language.take_if(|_| !property.is_localized);
        Ok(Some(value))
    }

    /// Some lists have readers of their own, whose checks know what a comma in them leads to.
    fn as_its_reader_sees(&self, value: &Element, misread: Option<Mistake>) -> Option<Mistake> {
        let name = self.path.last()?;
        let is_dictionary = matches!(&self.path[..], [component, _, set, _, _]
            if component == LINGUISTIC && set == "Dictionaries");
        if (is_dictionary || name == "UserData") && value.text.contains([',', ';']) {
            return None;
        }
        let is_plain = value.children.is_empty()
            && value.attribute_in(NAMESPACE, "separator").is_none()
            && !value.text.trim_ascii().is_empty();
        if !(is_dictionary && name == "Locations" && is_plain) {
            return misread;
        }
        // Each item must begin as a URL does, and only the first is opened.
        let mut items = value.text.split(' ');
        let is_blank = |item: &str| item.chars().next().is_none_or(char::is_whitespace);
        (items.clone().any(is_blank) || items.next()?.contains(['\n', '\t'])).then(|| {
            let message = "`Locations` has white space that the office takes for a location";
            Mistake::new(
                value,
                message,
                "put one space between locations, and none around them",
            )
        })
    }

    fn report_overwriting(&mut self, property: Property, name: &str, element: &Element) {
        let help = match (property.is_localized, element.attribute("xml:lang")) {
            (true, Some(_)) => "give one value for each language",
            (true, None) => "give each value its language, as `xml:lang=\"…\"`",
            (false, Some(_)) => "the property has no languages: give it one value",
            (false, None) if property.kind.is_list() => "put all items in one `<value>`",
            (false, None) => "give it one value",
        };
        let message = format!("this value of `{name}` overwrites an earlier one");
        // One translation among many is lost, as in many published extensions.
        let is_translation = property.is_localized && element.attribute("xml:lang").is_some();
        let mistake = Mistake::new(element, message, help);
        self.losses += usize::from(!is_translation);
        file::report(self.checker, MISREAD_VALUE, mistake).harm(Harm::partial_if(!is_translation));
    }
}

/// Of a value in one language.
fn is_removed(value: &Element) -> Result<bool, Stop> {
    match (value.attribute_in(NAMESPACE, "op"), Operation::of(value)?) {
        (None, _) | (_, Operation::Fuse) => Ok(false),
        (_, Operation::Remove) => Ok(true),
        _ => refuse(
            value,
            "a `<value>` can only be fused or removed",
            "leave out `oor:op`",
        ),
    }
}

/// The XML reader keeps no text outside a value.
fn has_text(element: &Element) -> bool {
    let (start, after) = element.at.file_text().split_at(element.at.span().end);
    let content = after.trim_ascii_start();
    !start.ends_with("/>") && (!content.starts_with('<') || content.starts_with("<![CDATA["))
}
