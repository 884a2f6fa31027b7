//! A record of several targets, taken apart and put together.
//!
//! A part is what a config with just that target would have recorded in the target's folder.

use std::borrow::Cow;
use std::hash::Hash;

use super::{Record, RecordedArtifact, Released};
use crate::plan::shared::{Shared, merge};

impl Record {
    /// `None` if it records no such target. A record without targets is its own part `None`.
    pub(crate) fn part(&self, target: Option<&str>) -> Option<Cow<'_, Self>> {
        let Some(name) = target else {
            return self.targets.is_empty().then_some(Cow::Borrowed(self));
        };
        let is_among = |targets: &[String]| targets.iter().any(|target| target == name);
        let extension = |released: &Released| {
            is_among(&released.targets).then(|| Released {
                targets: Vec::new(),
                ..released.clone()
            })
        };
        let artifact = |artifact: &RecordedArtifact| {
            Some(RecordedArtifact {
                path: (artifact.path.strip_prefix(name)?.strip_prefix('/')?).to_owned(),
                targets: Vec::new(),
                ..artifact.clone()
            })
        };
        is_among(&self.targets).then(|| {
            Cow::Owned(Self {
                extensions: self.extensions.iter().filter_map(extension).collect(),
                artifacts: self.artifacts.iter().filter_map(artifact).collect(),
                ..self.heading()
            })
        })
    }

    /// What a target is compared with. If either side has no named targets, that is the whole.
    pub(crate) fn into_predecessor_of(self, target: Option<&str>) -> Option<Self> {
        match target {
            Some(_) if !self.targets.is_empty() => self.part(target).map(Cow::into_owned),
            _ => Some(self),
        }
    }

    /// With no extension and no artifact.
    pub(crate) fn heading(&self) -> Self {
        Self {
            name: self.name.clone(),
            version: self.version.clone(),
            release: self.release.clone(),
            targets: Vec::new(),
            extensions: Vec::new(),
            artifacts: Vec::new(),
        }
    }

    pub(crate) fn add_part(&mut self, name: &str, part: Self) {
        merge(&mut self.extensions, part.extensions, name);
        self.extensions
            .sort_by(|a, b| a.directory.cmp(&b.directory));
        let in_its_folder = |artifact: RecordedArtifact| RecordedArtifact {
            path: format!("{name}/{}", artifact.path),
            targets: vec![name.to_owned()],
            ..artifact
        };
        self.artifacts
            .extend(part.artifacts.into_iter().map(in_its_folder));
        self.targets.push(name.to_owned());
    }
}

impl Shared for Released {
    /// The config's `license` can differ between two targets that get the same files.
    fn key(&self) -> impl Hash + Eq {
        (
            self.files(),
            &self.overlay,
            serde_json::to_string(&self.audit).ok(),
        )
    }

    fn targets(&mut self) -> &mut Vec<String> {
        &mut self.targets
    }
}
