//! The URL that a menu entry, a button or a shortcut dispatches, and what may take it.

use super::ORIGIN;
use crate::extension::settings::{Node, Settings, Value};

pub(crate) const HANDLERS: &str = "org.openoffice.Office.ProtocolHandler";
pub(crate) const CONTROLLERS: &str = "org.openoffice.Office.UI.Controller";

/// What the office takes without a handler in its configuration.
#[rustfmt::skip]
const BUILT_IN: [&str; 12] = [
    "private:", ".component:", "file:", "http:", "https:", "ftp:", "smb:", "sftp:", "webdav",
    "vnd.sun.star.", "vnd.libreoffice.", ORIGIN,
];

pub(crate) enum Command<'a> {
    Script(Script<'a>),
    /// `macro:///Library.Module.Procedure`, by that name.
    Macro(&'a str),
    /// What follows `macro:` without the three slashes: a document's macro, or an expression.
    DocumentMacro(&'a str),
    Service(&'a str),
    /// `None` if the URL names nothing to start.
    Job(Option<Start<'a>>),
    /// What follows `.uno:`, without arguments.
    OfTheOffice(&'a str),
    /// A document or a page of the web.
    Load,
    /// Only a protocol handler can take it.
    Other,
}

pub(crate) struct Script<'a> {
    pub name: &'a str,
    pub language: Option<&'a str>,
    pub location: Option<&'a str>,
}

pub(crate) enum Start<'a> {
    Event(&'a str),
    Service(&'a str),
    Job(&'a str),
}

impl<'a> Command<'a> {
    pub(crate) fn parse(url: &'a str) -> Self {
        let before = |text: &'a str, ends: &[char]| text.split(ends).next().unwrap_or_default();
        let is_misspelt_script = url.starts_with("vnd.sun.star.")
            && url.contains("language=")
            && url.contains("location=");
        match url.split_once(':').unwrap_or_default() {
            ("vnd.sun.star.script", address) => Self::Script(Script::parse(address)),
            ("vnd.sun.star.job", parts) => Self::Job(Start::parse(parts)),
            ("macro", call) => {
                let address = before(call, &['(']).trim_end();
                (address.strip_prefix("///")).map_or(Self::DocumentMacro(address), Self::Macro)
            }
            ("service", address) => Self::Service(before(address, &['?'])),
            (".uno", address) => Self::OfTheOffice(before(address, &['?', '.'])),
            _ if BUILT_IN.iter().any(|it| url.starts_with(it)) && !is_misspelt_script => Self::Load,
            _ => Self::Other,
        }
    }
}

impl<'a> Script<'a> {
    pub(crate) fn parse(address: &'a str) -> Self {
        let (name, query) = address.split_once('?').unwrap_or((address, ""));
        let parameter = |start| query.split('&').find_map(|pair| pair.strip_prefix(start));
        Self {
            name,
            language: parameter("language="),
            location: parameter("location="),
        }
    }
}

impl<'a> Start<'a> {
    /// The office heeds the first of these keys that the URL has.
    fn parse(parts: &'a str) -> Option<Self> {
        let part = |key: &str| {
            let mut pairs = parts.split(';').filter_map(|part| part.split_once('='));
            let (_, value) = pairs.find(|(name, _)| name.eq_ignore_ascii_case(key))?;
            value.split('?').next()
        };
        (part("event").map(Self::Event))
            .or_else(|| part("service").map(Self::Service))
            .or_else(|| part("alias").map(Self::Job))
    }
}

/// The node is named after the service.
pub(crate) struct Handler<'a> {
    pub node: &'a Node,
    pub patterns: &'a [String],
}

impl<'a> Handler<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |node: &'a Node| Self {
            node,
            patterns: node.value("Protocols").map_or(&[], |list| &list.items),
        };
        Vec::from_iter(
            settings
                .members(&format!("{HANDLERS}/HandlerSet"))
                .map(read),
        )
    }

    pub(crate) fn takes(&self, url: &str) -> bool {
        self.patterns.iter().any(|pattern| matches(pattern, url))
    }
}

/// It acts for the entries that have its command, which then need no handler.
pub(crate) struct Controller<'a> {
    pub command: &'a str,
    pub service: &'a Value,
}

impl<'a> Controller<'a> {
    pub(super) fn all(settings: &'a Settings) -> Vec<Self> {
        let read = |node: &'a Node| {
            Some(Self {
                command: node.text("Command"),
                service: node.given("Controller")?,
            })
        };
        let kinds = settings.members(&format!("{CONTROLLERS}/Registered"));
        kinds
            .flat_map(|kind| kind.children())
            .filter_map(read)
            .collect()
    }
}

/// With `*` for any text and `?` for any character.
pub(crate) fn matches(pattern: &str, url: &str) -> bool {
    // Whether the pattern so far matches the URL's first so many bytes.
    let mut reached = vec![false; url.len() + 1];
    reached[0] = true;
    for wanted in pattern.bytes() {
        let Some(first) = reached.iter().position(|is_reached| *is_reached) else {
            return false;
        };
        if wanted == b'*' {
            reached[first..].fill(true);
            continue;
        }
        for (place, byte) in url.bytes().enumerate().rev() {
            reached[place + 1] = reached[place] && (wanted == b'?' || wanted == byte);
        }
        reached[0] = false;
    }
    reached[url.len()]
}
