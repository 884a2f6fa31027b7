//! What makes an installer a product of its own: its codes, its version and its features.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Guid, Id, Installer};
use crate::plan::metadata::Metadata;
use crate::plan::{Planned, versions};
use crate::target::directory::unaccented;

#[derive(Serialize)]
pub struct Product<'a> {
    pub metadata: Metadata,
    pub version: String,
    pub code: Guid,
    pub upgrade_code: Guid,
    pub location_guid: Guid,
    /// The office's name, and the key under `HKLM` that gives its program folder.
    pub office: &'static str,
    pub office_key: &'static str,
    /// Sorted by title, as a person would.
    pub features: Vec<Feature<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Feature<'a> {
    Extension(ExtensionFeature<'a>),
    Group {
        id: Id,
        title: &'a str,
        members: Vec<ExtensionFeature<'a>>,
    },
}

#[derive(Serialize)]
pub struct ExtensionFeature<'a> {
    pub id: Id,
    pub title: &'a str,
    pub is_default: bool,
    /// The id of its component group.
    pub components: Id,
}

impl<'a> Installer<'a> {
    pub fn product(&self) -> Product<'a> {
        let (plan, metadata) = (self.plan, self.plan.metadata());
        let line = format!(
            "{}/{}",
            metadata.name.to_lowercase(),
            self.architecture.name()
        );
        let content = String::from_iter(
            plan.extensions
                .iter()
                .flat_map(|planned| [&*planned.directory, &planned.digest]),
        );
        let release = format!("{}-{}/{content}", metadata.version, metadata.release);
        Product {
            version: versions::for_msi(&metadata.version),
            code: Guid::product_code(&line, &release),
            upgrade_code: Guid::upgrade_code(&line),
            location_guid: Guid::location(&line),
            office: plan.target.product.short_name,
            office_key: plan.target.product.registry_key,
            features: features(plan.all()),
            metadata,
        }
    }
}

fn features(mut extensions: Vec<&Planned>) -> Vec<Feature<'_>> {
    extensions.sort_by_cached_key(|planned| order(&planned.about.title));
    let mut groups: BTreeMap<&str, Vec<ExtensionFeature>> = BTreeMap::new();
    let mut top = Vec::new();
    for Planned {
        about, directory, ..
    } in extensions
    {
        let feature = ExtensionFeature {
            id: Id::extension_feature(directory),
            title: &about.title,
            is_default: about.is_default,
            components: Id::component_group(directory),
        };
        let usual = about.has_only_dictionaries.then_some("Dictionaries");
        match about.group.as_deref().or(usual) {
            Some(group) => groups.entry(group).or_default().push(feature),
            None => top.push(Feature::Extension(feature)),
        }
    }
    top.extend(groups.into_iter().map(|(title, members)| Feature::Group {
        id: Id::group_feature(title),
        title,
        members,
    }));
    top.sort_by_cached_key(|feature| match feature {
        Feature::Extension(ExtensionFeature { title, .. }) | Feature::Group { title, .. } => {
            order(title)
        }
    });
    top
}

fn order(title: &str) -> (String, String) {
    (unaccented(title).to_lowercase(), title.to_owned())
}
