//! What makes an installer a product of its own: its codes, its version and its features.

use std::collections::BTreeMap;

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::{Guid, Host, Id, text, version};
use crate::config::MsiVersion;
use crate::plan::metadata::Metadata;
use crate::plan::versions::Ranked;
use crate::plan::{Plan, Planned};
use crate::target::directory::unaccented;

#[derive(Serialize)]
pub(crate) struct Product<'a> {
    /// With its summary and vendor cut to fit.
    pub metadata: Metadata,
    pub version: String,
    /// The config gives it, so it ranks the releases, and `rank` only settles a tie.
    pub has_given_version: bool,
    pub rank: String,
    pub code: Guid,
    pub upgrade_code: Guid,
    pub location_guid: Guid,
    /// Under `HKLM`: the key of this package, and the one in which all claim their extensions.
    pub own_key: String,
    pub shared_key: String,
    /// The office's name, and the key under `HKLM` that gives its program folder.
    pub office: &'static str,
    pub office_key: &'static str,
    pub bits: u32,
    /// That of the extensions, from the office's root.
    pub folder: &'static str,
    /// Sorted by title, as a person would.
    pub features: Vec<Feature<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Feature<'a> {
    Extension(ExtensionFeature<'a>),
    Group {
        id: Id,
        title: &'a str,
        members: Vec<ExtensionFeature<'a>>,
    },
}

#[derive(Serialize)]
pub(crate) struct ExtensionFeature<'a> {
    pub id: Id,
    pub title: &'a str,
    pub directory: &'a str,
    pub identifier: &'a str,
    pub is_default: bool,
    pub office_minimum: Option<&'a str>,
    /// The ids of the feature above it, of its component group, and of its mark in the registry.
    pub group: Option<Id>,
    pub components: Id,
    pub mark: Id,
}

impl<'a> Feature<'a> {
    pub(crate) fn members(&self) -> &[ExtensionFeature<'a>] {
        match self {
            Self::Extension(only) => std::slice::from_ref(only),
            Self::Group { members, .. } => members,
        }
    }

    /// Its id and title, if it is one.
    pub(crate) fn group(&self) -> Option<(&str, &'a str)> {
        match self {
            Self::Extension(_) => None,
            Self::Group { id, title, .. } => Some((id.as_str(), title)),
        }
    }
}

impl ExtensionFeature<'_> {
    /// The condition that this run brings it onto the machine.
    pub(super) fn is_added(&self) -> String {
        format!("&{0}=3 AND !{0}<>3", self.id.as_str())
    }
}

impl Plan {
    pub(crate) fn product(&self) -> Product<'_> {
        let (host, mut metadata) = (Host::of(&self.target), self.metadata());
        metadata.summary = text::product_name(&metadata.summary).to_owned();
        metadata.vendor = (metadata.vendor).map(|vendor| text::manufacturer(&vendor).to_owned());
        let (version, features) = (
            self.msi_version().to_string(),
            features(self.owners(), host),
        );
        let has_given_version = self.wishes.given.package.msi_version.is_some();
        let shown = (&metadata, &version, has_given_version, &features);
        let release = (self.installer_digest).get_or_init(|| self.digest_with(&shown));
        let line = host.line(&metadata.name);
        let key = |name| format!(r"SOFTWARE\oxtpack\{}", host.qualify(name));
        Product {
            version,
            has_given_version,
            rank: Ranked::parse(&metadata.full_version()).key(),
            code: Guid::product_code(&line, release),
            upgrade_code: Guid::upgrade_code(&line),
            location_guid: Guid::location(&line),
            own_key: key(&metadata.name),
            // No package's name has a space.
            shared_key: key("Installed extensions"),
            office: self.target.product.short_name,
            office_key: self.target.product.registry_key,
            bits: host.architecture.bits(),
            folder: self.target.layout.extensions,
            features,
            metadata,
        }
    }

    pub(super) fn msi_version(&self) -> MsiVersion {
        let given = *self.wishes.given.package.msi_version;
        given.unwrap_or_else(|| version::derived(&self.metadata().version))
    }

    /// Of all that an installer is made from. Windows takes no second installer with the product
    /// code of one that it has, so whatever can change the file must change the code.
    fn digest_with(&self, shown: &impl Serialize) -> String {
        let (writer, folder) = (env!("CARGO_PKG_VERSION"), self.target.layout.extensions);
        let head = serde_json::to_vec(&(writer, folder, self.time, shown));
        let mut digest = Sha256::new_with_prefix(head.expect("the model is plain data"));
        for node in self.nodes() {
            digest.update(&node.path);
            digest.update([0, node.content.is_some().into()]);
            if let Some(content) = &node.content {
                digest.update(content.sha256);
            }
        }
        hex::encode(digest.finalize())
    }
}

impl Product<'_> {
    pub(crate) fn extensions(&self) -> impl Iterator<Item = &ExtensionFeature<'_>> {
        self.features.iter().flat_map(Feature::members)
    }

    /// For an installer that another program compiles. It is another file than ours of the same
    /// release, and so needs a product code of its own to replace it, or to be replaced.
    pub(crate) fn compiled(self) -> Self {
        Self {
            code: self.code.variant("compiled"),
            ..self
        }
    }
}

fn features(mut extensions: Vec<&Planned>, host: Host) -> Vec<Feature<'_>> {
    extensions.sort_by_cached_key(|planned| order(&planned.about.title));
    let mut groups: BTreeMap<&str, Vec<ExtensionFeature>> = BTreeMap::new();
    let mut top = Vec::new();
    for planned in extensions {
        let (about, directory) = (&planned.about, &planned.directory);
        let usual = about.has_only_dictionaries.then_some("Dictionaries");
        let group = about.group.as_deref().or(usual);
        // It is a version of LibreOffice.
        let minimum = (about.office_minimum.as_ref()).filter(|_| host.brand.is_none());
        let feature = ExtensionFeature {
            id: Id::extension_feature(directory),
            title: text::feature_title(&about.title),
            directory,
            identifier: &planned.identifier,
            is_default: about.is_default,
            office_minimum: minimum.map(|version| version.as_str()),
            group: group.map(Id::group_feature),
            components: Id::component_group(directory),
            mark: Id::mark(directory),
        };
        match group {
            Some(group) => groups.entry(group).or_default().push(feature),
            None => top.push(Feature::Extension(feature)),
        }
    }
    top.extend(groups.into_iter().map(|(title, members)| Feature::Group {
        id: Id::group_feature(title),
        title: text::feature_title(title),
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
