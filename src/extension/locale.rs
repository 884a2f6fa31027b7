//! Choosing among localized elements.

use crate::base::limits;
use crate::base::xml::{Element, Location};

/// What the office is set to, unless the user says otherwise.
pub(crate) const DEFAULT: &str = "en-US";
const XLINK: &str = "http://www.w3.org/1999/xlink";

pub(crate) fn href(element: &Element) -> Option<String> {
    element.attribute_in(XLINK, "href").map(str::to_owned)
}

pub(crate) struct Translation {
    pub lang: Option<String>,
    pub text: String,
    pub href: Option<String>,
    pub at: Location,
}

#[derive(Default)]
pub(crate) struct Localized {
    pub all: Vec<Translation>,
    /// What stands in when no language fits. A dangling `default-license-id` leaves none.
    fallback: Option<usize>,
}

impl Localized {
    pub(crate) fn read(parent: &Element) -> Self {
        let children = parent.children.iter();
        let fallback = match parent.attribute("default-license-id") {
            Some(id) => children
                .clone()
                .position(|c| c.attribute("license-id") == Some(id)),
            None => Some(0),
        };
        let all = children.map(|child| Translation {
            lang: child.attribute("lang").map(str::to_owned),
            text: limits::abridged(child.text.trim().to_owned()),
            href: href(child),
            at: child.at.clone(),
        });
        Self {
            all: all.collect(),
            fallback,
        }
    }

    /// For the whole locale, then for ever less of it: an exact match, or else a longer tag.
    pub(crate) fn choose(&self, locale: &str) -> Option<&Translation> {
        let first = |fits: &dyn Fn(&str) -> bool| {
            self.all
                .iter()
                .find(|translation| translation.lang.as_deref().is_some_and(fits))
        };
        let shorter = locale.rmatch_indices('-').map(|(end, _)| &locale[..end]);
        let found = [locale].into_iter().chain(shorter).find_map(|tag| {
            let longer = format!("{tag}-");
            first(&|lang| lang == tag).or_else(|| first(&|lang| lang.starts_with(&longer)))
        });
        found.or(self.fallback())
    }

    pub(crate) fn fallback(&self) -> Option<&Translation> {
        self.all.get(self.fallback?)
    }

    pub(crate) fn text(&self, locale: &str) -> Option<&str> {
        Some(self.choose(locale)?.text.as_str()).filter(|text| !text.is_empty())
    }

    pub(crate) fn href(&self, locale: &str) -> Option<&str> {
        self.choose(locale)?.href.as_deref()
    }
}
