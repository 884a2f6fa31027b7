//! An input that was read, prepared, and judged by itself.

use crate::check::{self, Verdict, installing};
use crate::config::Input;
use crate::diagnostic::Findings;
use crate::extension::Extension;
use crate::extension::version::Version;
use crate::prepare::overlay::Covered;
use crate::prepare::{self, UNUSED_SETTING, supersede};
use crate::source::Listing;
use crate::target::Target;

pub(crate) struct Checked<'a> {
    pub input: &'a Input,
    /// Boxed, as is the verdict: lists of thousands of these are sorted and rebuilt.
    pub extension: Box<Extension>,
    /// What lies in a folder and is no part of the extension, in words.
    pub left_out: Vec<String>,
    /// What else differs between the source and this copy.
    pub repairs: Vec<String>,
    /// Likewise, of what only bundling needs.
    pub adaptations: Vec<String>,
    /// The manifest that an adaptation has replaced.
    pub unadapted_manifest: Option<Vec<u8>>,
    /// Its version without the `revision`.
    pub upstream_version: Option<Version>,
    pub covered: Covered,
    pub verdict: Box<Verdict>,
}

impl<'a> Checked<'a> {
    /// The error says why the input cannot be read at all.
    pub(crate) fn new(
        input: &'a Input,
        listing: Listing,
        target: &Target,
    ) -> Result<Self, Findings> {
        Self::overlaid(input, listing, None, target)
    }

    pub(crate) fn overlaid(
        input: &'a Input,
        listing: Listing,
        overlay: Option<Listing>,
        target: &Target,
    ) -> Result<Self, Findings> {
        let mut findings = Findings::default();
        installing::check(&input.path, &listing, &mut findings);
        let mut recipe = input.recipe();
        // The adapter is in Python 3, which Apache OpenOffice lacks.
        recipe.adapts &= target.behaviour().knows_libreoffice_versions;
        let Some(mut copy) = prepare::copy(recipe, listing, overlay, &mut findings) else {
            return Err(findings);
        };
        let mut verdict = check::judge(&copy.extension, target);
        copy.extension.tree.drop_index();
        verdict.findings.append(findings);
        let (adaptation, unadapted_manifest) = copy.adaptation.unzip();
        Ok(Self {
            input,
            extension: copy.extension.into(),
            left_out: copy.left_out,
            repairs: copy.repairs,
            adaptations: Vec::from_iter(adaptation),
            unadapted_manifest,
            upstream_version: copy.upstream_version,
            covered: copy.covered,
            verdict: verdict.into(),
        })
    }

    /// What `supersede` puts beside it. If it can have none, it gets a finding instead.
    pub(crate) fn companion(&mut self, target: &Target) -> Option<Self> {
        let (input, findings) = (self.input.companion.as_deref()?, &mut self.verdict.findings);
        let upstream = self.upstream_version.as_ref();
        let listing = supersede::companion_of(&self.extension, upstream, target).map_err(|cause| {
            let message = format!("`supersede` does nothing here: {cause}");
            findings.add(UNUSED_SETTING, &self.input.path, message);
        });
        let companion = Self::new(input, listing.ok()?, target);
        let companion = companion.map_err(|why| findings.append(why)).ok()?;
        self.adaptations.push(format!(
            "added the extension {} beside it, which backs up and removes a user's own copy below {} (supersede)",
            companion.extension.identifier()?,
            upstream?
        ));
        Some(companion)
    }
}
