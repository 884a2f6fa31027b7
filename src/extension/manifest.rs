//! `META-INF/manifest.xml`.

use std::collections::HashMap;

use super::media_type::{Kind, MediaType, Skip};
use super::url;
use crate::base::xml::{Element, Location, Name};

pub(crate) const NAMESPACE: &str = "http://openoffice.org/2001/manifest";

pub(crate) struct Manifest {
    pub at: Location,
    pub items: Vec<Item>,
    pub skipped: Vec<Skipped>,
}

/// An entry that the office acts on.
#[derive(Clone)]
pub(crate) struct Item {
    pub kind: Kind,
    /// `full-path`, as it is written.
    pub url: String,
    /// Where that leads in the extension.
    pub path: Option<String>,
    /// The tokens of `platform=`.
    pub platforms: Option<Vec<String>>,
    /// It holds Python macros, which the office reaches through the adapter and not through this entry.
    pub is_adapted: bool,
    pub at: Location,
}

pub(crate) struct Skipped {
    pub reason: Skip,
    pub url: String,
    pub at: Location,
}

impl Manifest {
    pub(crate) fn read(root: &Element) -> Self {
        let (mut items, mut skipped) = (Vec::new(), Vec::new());
        let mut places = HashMap::new();
        for entry in &root.children {
            let attribute = |local| entry.attribute_where(|name| counts_as(name, local));
            let (url, at) = (attribute("full-path"), entry.at.clone());
            let mistaken = |cause: &str| Err(Skip::Mistaken(cause.into(), None));
            let media_type = match (attribute("media-type"), url) {
                _ if !counts_as(&entry.name, "file-entry") => {
                    mistaken("this element is not a `manifest:file-entry`")
                }
                (None, _) => mistaken("this entry has no `manifest:media-type`"),
                (_, None | Some("")) => mistaken("this entry has no `manifest:full-path`"),
                (Some(text), Some(url)) => MediaType::parse(text, url),
            };
            let url = url.unwrap_or_default().to_owned();
            match media_type {
                Err(reason) => skipped.push(Skipped { reason, url, at }),
                // The office compares the text, so `a` and `./a` both count. The last repeat wins.
                Ok(media_type) => {
                    let key = (url.clone(), media_type.platforms.clone());
                    let place = *places.entry(key).or_insert(items.len());
                    let item = Item::new(media_type, url, at);
                    match items.get_mut(place) {
                        Some(earlier) => *earlier = item,
                        None => items.push(item),
                    }
                }
            }
        }
        items.shrink_to_fit();
        skipped.shrink_to_fit();
        Self {
            at: root.at.clone(),
            items,
            skipped,
        }
    }
}

impl Item {
    fn new(media_type: MediaType, url: String, at: Location) -> Self {
        Self {
            kind: media_type.kind,
            path: url::resolve("", &url),
            url,
            platforms: media_type.platforms,
            is_adapted: media_type.is_adapted,
            at,
        }
    }
}

/// The prefix `manifest:` counts, however it is declared.
pub(crate) fn counts_as(name: &Name, local: &str) -> bool {
    name.is(NAMESPACE, local) || name.written.strip_prefix("manifest:") == Some(local)
}
