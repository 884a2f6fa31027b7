//! What a build tells of an installer.

use serde::{Deserialize, Serialize};

use super::Product;
use super::product::ExtensionFeature;

/// What deployment tools ask about a Windows installer.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InstallerIdentity {
    /// Of this installer alone. It is in braces and in upper case.
    pub product_code: String,
    /// Of all the releases that upgrade each other, in the same form.
    pub upgrade_code: String,
    /// Three numbers, such as `27.1.0`.
    pub product_version: String,
    /// Text that sorts as the releases do, also where three numbers cannot tell them apart.
    /// `None` in the record of an oxtpack that gave none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rank: Option<String>,
    /// In the order of display: a group comes directly before its members.
    pub features: Vec<InstallerFeature>,
}

/// An extension, or a group of them, that can be chosen in a Windows installer.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InstallerFeature {
    /// What `ADDLOCAL` and `REMOVE` take.
    pub id: String,
    /// As the installer shows it.
    pub title: String,
    /// The extension's name under `share/extensions`, or `None` for a group.
    pub directory: Option<String>,
    /// Whether a new machine gets the extension unasked. `None` for a group, and in the record of
    /// an oxtpack that did not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub default: Option<bool>,
}

impl Product<'_> {
    pub(crate) fn identity(&self) -> InstallerIdentity {
        let mut features = Vec::new();
        for feature in &self.features {
            features.extend(feature.group().map(|(id, title)| InstallerFeature {
                id: id.to_owned(),
                title: title.to_owned(),
                directory: None,
                default: None,
            }));
            features.extend(feature.members().iter().map(listed));
        }
        InstallerIdentity {
            product_code: self.code.braced(),
            upgrade_code: self.upgrade_code.braced(),
            product_version: self.version.clone(),
            rank: Some(self.rank.clone()),
            features,
        }
    }
}

fn listed(extension: &ExtensionFeature) -> InstallerFeature {
    InstallerFeature {
        id: extension.id.as_str().to_owned(),
        title: extension.title.to_owned(),
        directory: Some(extension.directory.to_owned()),
        default: Some(extension.is_default),
    }
}
