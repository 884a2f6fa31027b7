//! What `&name;` stands for.

use std::collections::HashMap;

use quick_xml::events::BytesRef;

use super::{Dialect, Fault, is_legal, is_name, malformed};
use crate::base::limits;

pub(crate) const BARE_AMPERSAND: &str = "`&` must be written `&amp;`";

#[derive(Default)]
pub(crate) struct Entities {
    declared: HashMap<String, String>,
    /// A DTD that the office never loads might declare any name, so unknown names pass.
    has_external_dtd: bool,
    pub expanded_bytes: usize,
}

impl Entities {
    pub(crate) fn from_doctype(doctype: &str, dialect: Dialect) -> Result<Self, Fault> {
        let mut entities = Self::default();
        if dialect == Dialect::Registry {
            return Ok(entities);
        }
        let (head, subset) = doctype.split_once('[').unwrap_or((doctype, ""));
        entities.has_external_dtd = head.contains("SYSTEM") || head.contains("PUBLIC");
        for declaration in subset.split("<!ENTITY").skip(1) {
            if dialect == Dialect::Manifest {
                return malformed("the office refuses `<!ENTITY>` in a manifest");
            }
            if entities.declared.len() == limits::XML_NODES {
                return Err(Fault::PastLimit("it declares too many entities".into()));
            }
            let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace)
            else {
                return malformed("an entity declaration has no value");
            };
            // An external entity has no quoted value here, and stays empty.
            let value = quoted(rest.trim_start()).unwrap_or_default();
            let slot = entities.declared.entry(name.to_owned());
            slot.or_insert_with(|| value.to_owned());
        }
        Ok(entities)
    }

    /// The office expands one level: references inside an entity's value stay as they are.
    pub(crate) fn append(&mut self, name: &str, text: &mut String) -> Result<(), Fault> {
        if name.starts_with('#') {
            match BytesRef::new(name).resolve_char_ref() {
                Ok(Some(character)) if is_legal(character) => text.push(character),
                _ => return malformed(format!("`&{name};` is not a character that XML can hold")),
            }
        } else if let Some(value) = quick_xml::escape::resolve_xml_entity(name) {
            text.push_str(value);
        } else if let Some(value) = self.declared.get(name) {
            charge(&self.declared, value, 0, &mut self.expanded_bytes)?;
            text.push_str(value);
        } else if !is_name(name) {
            return malformed(BARE_AMPERSAND);
        } else if !self.has_external_dtd {
            return malformed(format!("the entity `&{name};` is not declared"));
        }
        Ok(())
    }

    pub(crate) fn attribute_value(&mut self, written: &str) -> Result<String, Fault> {
        let written = written.replace(['\t', '\n'], " ");
        let mut parts = written.split('&');
        let mut value = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let Some((name, rest)) = part.split_once(';') else {
                return malformed(BARE_AMPERSAND);
            };
            self.append(name, &mut value)?;
            value.push_str(rest);
        }
        Ok(value)
    }
}

/// Counts a value at its full expansion, which the office's parser computes and may choke on.
fn charge(
    declared: &HashMap<String, String>,
    value: &str,
    depth: usize,
    total: &mut usize,
) -> Result<(), Fault> {
    *total += value.len();
    if depth > limits::XML_DEPTH || *total > limits::XML_EXPANSION_BYTES {
        return Err(Fault::PastLimit(format!(
            "its entities expand to more than {} MiB, or without end",
            limits::XML_EXPANSION_BYTES >> 20
        )));
    }
    let references = value.split('&').skip(1);
    references
        .filter_map(|part| declared.get(part.split_once(';')?.0))
        .try_for_each(|inner| charge(declared, inner, depth + 1, total))
}

fn quoted(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split(quote).next()
}
