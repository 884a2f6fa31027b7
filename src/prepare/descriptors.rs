//! The description and the manifest, where oxtpack writes them whole.

use crate::base::identity;
use crate::base::xml::escape;
use crate::extension::manifest;

pub(super) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

pub(super) fn description(identifier: &str, version: &str, name: &str) -> String {
    let [identifier, version, name] = [identifier, version, name].map(escape);
    let namespace = identity::NAMESPACE;
    format!(
        r#"{DECLARATION}
<description xmlns="{namespace}">
  <identifier value="{identifier}"/>
  <version value="{version}"/>
  <display-name><name lang="en">{name}</name></display-name>
</description>
"#
    )
}

pub(super) fn manifest(entries: &str) -> String {
    let namespace = manifest::NAMESPACE;
    format!(
        "{DECLARATION}\n<manifest:manifest xmlns:manifest=\"{namespace}\">\n{entries}</manifest:manifest>\n"
    )
}

pub(super) fn entry(media_type: &str, url: &str) -> String {
    let media_type = escape(media_type);
    format!(
        "  <manifest:file-entry manifest:media-type=\"{media_type}\" manifest:full-path=\"{url}\"/>\n"
    )
}
