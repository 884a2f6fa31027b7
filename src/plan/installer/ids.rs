//! Ids and GUIDs. Each depends only on its own name, so it stays the same from release to release.

use serde::Serialize;
use uuid::Uuid;

use super::Host;

/// Every GUID derives from this one. Changing it would break the upgrade of every installer.
const NAMESPACE: Uuid = uuid::uuid!("5c0f6a0e-8d0b-4f4b-9a55-0b7e3f2d61c4");
const LONGEST_ID: usize = 72;
const LONGEST_FEATURE_ID: usize = 38;

/// In upper case, and without braces.
#[derive(Clone, Serialize)]
pub(crate) struct Guid(String);

impl Guid {
    fn of(name: &str) -> Self {
        Self(
            Uuid::new_v5(&NAMESPACE, name.as_bytes())
                .to_string()
                .to_uppercase(),
        )
    }

    /// As the Windows Installer's tables and deployment tools take it.
    pub(crate) fn braced(&self) -> String {
        format!("{{{}}}", self.0)
    }

    /// Windows ignores case, so a file that is renamed only in case is the same one.
    pub(crate) fn component(path: &str, host: Host) -> Self {
        Self::of(&format!(
            "component/{}/{}",
            host.qualify(&host.architecture.bits().to_string()),
            path.to_lowercase()
        ))
    }

    /// `line` names the releases that upgrade each other.
    pub(crate) fn upgrade_code(line: &str) -> Self {
        Self::of(&format!("upgrade/{line}"))
    }

    pub(crate) fn product_code(line: &str, release: &str) -> Self {
        Self::of(&format!("product/{line}/{release}"))
    }

    /// Another code that lasts as long as this one.
    pub(crate) fn variant(&self, name: &str) -> Self {
        Self::of(&format!("variant/{}/{name}", self.0))
    }

    /// Of the component that remembers where the office is.
    pub(crate) fn location(line: &str) -> Self {
        Self::of(&format!("location/{line}"))
    }
}

/// A key that the Windows Installer's tables take.
#[derive(Serialize)]
pub(crate) struct Id(String);

impl Id {
    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    /// The name itself where that is a legal id, and else its end with a hash.
    fn of(kind: &str, name: &str, longest: usize) -> Self {
        let is_legal = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if name.chars().all(is_legal) && kind.len() + 1 + name.len() <= longest {
            return Self(format!("{kind}_{name}"));
        }
        let hash = hex::encode(&Uuid::new_v5(&NAMESPACE, name.as_bytes()).as_bytes()[8..]);
        let readable = name.replace(|c| !is_legal(c), "_");
        let room = longest - kind.len() - hash.len() - 2;
        let end = &readable[readable.len().saturating_sub(room)..];
        Self(format!("{kind}_{end}.{hash}"))
    }

    pub(crate) fn extensions_folder() -> Self {
        Self("BundledExtensionsFolder".to_owned())
    }

    /// For a folder of the layout, such as `share`.
    pub(crate) fn above_extensions(name: &str) -> Self {
        let (initial, rest) = name.split_at(1);
        Self(format!("BundledExtensions{}{rest}", initial.to_uppercase()))
    }

    pub(crate) fn folder(path: &str) -> Self {
        Self::of("Dir", path, LONGEST_ID)
    }

    /// A file has the id of its component.
    pub(crate) fn component(path: &str) -> Self {
        Self::of("File", path, LONGEST_ID)
    }

    pub(crate) fn component_group(directory: &str) -> Self {
        Self::of("Extension", directory, LONGEST_ID)
    }

    /// Of the component that notes an extension in the registry. Its values add two characters.
    pub(crate) fn mark(directory: &str) -> Self {
        Self::of("Mark", directory, LONGEST_ID - 2)
    }

    /// In the registry, whatever the characters of `name`.
    pub(crate) fn value_name(kind: &str, name: &str) -> Self {
        Self::of(kind, name, LONGEST_ID)
    }

    pub(crate) fn extension_feature(directory: &str) -> Self {
        Self::of("Ext", directory, LONGEST_FEATURE_ID)
    }

    pub(crate) fn group_feature(title: &str) -> Self {
        Self::of("Group", title, LONGEST_FEATURE_ID)
    }
}
