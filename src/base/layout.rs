//! Where an office keeps its extensions, programs and registry.

use std::path::Path;

/// Each path is relative to the office's root, with `/` between its parts.
#[derive(Debug)]
pub struct Layout {
    /// What only an office of this layout has. The usual layout needs no sign.
    sign: Option<&'static str>,
    /// The bundled extensions.
    pub extensions: &'static str,
    /// What `unopkg add --shared` installed.
    pub shared_cache: &'static str,
    pub programs: &'static str,
    /// The office's own configuration: `*.xcd`.
    pub registry: &'static str,
    /// Lists of the office's own UNO services: files, or folders of them.
    pub services: &'static [&'static str],
    /// The office's own Basic libraries.
    pub basic: &'static str,
}

/// On Linux and Windows, and in a staging tree.
pub const USUAL: Layout = Layout {
    sign: None,
    extensions: "share/extensions",
    shared_cache: "share/uno_packages/cache",
    programs: "program",
    registry: "share/registry",
    services: &["program/services", "program/services.rdb"],
    basic: "share/basic",
};

const LAYOUTS: &[&Layout] = &[&USUAL];

impl Layout {
    /// The layout of the office at this root.
    pub fn of(root: &Path) -> &'static Self {
        let shows = |layout: &&Self| layout.sign.is_some_and(|sign| root.join(sign).exists());
        LAYOUTS.iter().copied().find(shows).unwrap_or(&USUAL)
    }
}
