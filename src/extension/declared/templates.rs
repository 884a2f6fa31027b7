//! The template from which an application makes each new document.

use super::ORIGIN;
use crate::extension::settings::{Node, Settings, Value};
use crate::extension::{Extension, url};
use crate::source::parent;

pub(crate) struct DefaultTemplate<'a> {
    /// It is named after the application's document service.
    pub factory: &'a Node,
    pub url: &'a Value,
}

/// Where a default template's URL leads. Each path is within an extension.
pub(crate) enum Place {
    Origin(String),
    /// By this extension's identifier.
    Own(String),
    /// Through `share/extensions`, and a directory that may be any extension's.
    Bundled(String),
    Outside,
    /// The office takes no path that is relative, or the system's own.
    NoUrl,
}

impl<'a> DefaultTemplate<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |factory: &'a Node| {
            let url = factory.given("ooSetupFactoryTemplateFile")?;
            Some(Self { factory, url })
        };
        let factories = settings.members("org.openoffice.Setup/Office/Factories");
        factories.filter_map(read).collect()
    }

    pub(crate) fn place(&self, extension: &Extension) -> Place {
        let text = self.url.text.as_str();
        let path = |base, rest| url::resolve(base, rest).unwrap_or_else(|| rest.to_owned());
        let after = |start| text.split_once(start)?.1.split_once('/');
        let has_scheme = text.split_once(':').is_some_and(|(scheme, _)| {
            scheme.len() > 1 && !scheme.contains(['/', '\\', ' ', '\t', '\n'])
        });
        if let Some(rest) = text.strip_prefix(ORIGIN) {
            Place::Origin(path(parent(self.url.at.path()), rest))
        } else if !has_scheme && !text.starts_with("$(") {
            Place::NoUrl
        } else if let Some((identifier, rest)) = after("vnd.sun.star.extension://")
            && extension.identifier() == Some(&url::decode(identifier))
        {
            Place::Own(path("", rest))
        } else if let Some((_, rest)) =
            after("/share/extensions/").or(after("$BUNDLED_EXTENSIONS/"))
        {
            Place::Bundled(path("", rest))
        } else {
            Place::Outside
        }
    }
}
