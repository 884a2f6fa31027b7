//! What an installer notes in the registry, for later releases and for other packages. Installers
//! that users have shipped wrote these names and values, so they stay.

use serde::Serialize;

use crate::plan::installer::product::ExtensionFeature;
use crate::plan::installer::{Guid, Id, Product};

// In the package's own key.
pub(crate) const LOCATION: &str = "InstallLocation";
pub(crate) const PROGRAM: &str = "Program";
pub(crate) const VERSION: &str = "Version";
pub(crate) const RANK: &str = "Rank";
pub(crate) const OFFER: &str = "Offer";

/// A component that holds only values under `HKLM`. The first is its key path.
#[derive(Serialize)]
pub(crate) struct Mark {
    pub id: String,
    pub guid: Guid,
    pub values: Vec<Value>,
}

#[derive(Serialize)]
pub(crate) struct Value {
    pub id: String,
    pub key: String,
    pub name: String,
    pub text: String,
}

impl Product<'_> {
    /// The product's own, and then each extension's.
    pub(crate) fn marks(&self) -> Vec<Mark> {
        let (own, shared) = (&*self.own_key, &*self.shared_key);
        let (ids, root) = (
            self.extensions().map(|it| it.id.as_str()),
            "[INSTALLLOCATION]",
        );
        let offer = format!(",{},", Vec::from_iter(ids).join(","));
        let values = [
            (own, LOCATION, root),
            (own, PROGRAM, "[INSTALLLOCATION]program"),
            (own, VERSION, &self.version),
            (own, RANK, &self.rank),
            (own, OFFER, &offer),
        ];
        let mut marks = vec![mark("Location", self.location_guid.clone(), &values)];
        let claim = self.claim_start() + root;
        for extension in self.extensions() {
            let (directory, identifier) = (extension.directory_mark(), extension.identifier_mark());
            let values = [
                (own, directory.as_str(), root),
                (shared, directory.as_str(), &claim),
                (shared, identifier.as_str(), &claim),
            ];
            let guid = self.location_guid.variant(directory.as_str());
            marks.push(mark(extension.mark.as_str(), guid, &values));
        }
        marks
    }

    /// A claim names the package, and then the office's root.
    pub(super) fn claim_start(&self) -> String {
        format!("{} in ", self.metadata.name)
    }
}

impl ExtensionFeature<'_> {
    pub(super) fn directory_mark(&self) -> Id {
        Id::value_name("Directory", &self.directory.to_lowercase())
    }

    pub(super) fn identifier_mark(&self) -> Id {
        Id::value_name("Identifier", self.identifier)
    }
}

fn mark(id: &str, guid: Guid, values: &[(&str, &str, &str)]) -> Mark {
    let values = (0..).zip(values).map(|(number, &(key, name, text))| Value {
        id: format!("{id}.{number}"),
        key: key.to_owned(),
        name: name.to_owned(),
        text: text.to_owned(),
    });
    Mark {
        id: id.to_owned(),
        guid,
        values: values.collect(),
    }
}
