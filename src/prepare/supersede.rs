//! Makes the companion whose job takes out a user's older copy of an extension.
//!
//! That copy hides the bundled extension with all its jobs, so the job needs an identifier of its
//! own. Its code is the same in every companion: a stranger's text goes only into its settings.

use super::descriptors::{description, entry, manifest};
use super::job;
use crate::base::names::{DESCRIPTION, MANIFEST};
use crate::extension::media_type::Kind;
use crate::extension::version::Version;
use crate::extension::{Extension, companion, url};
use crate::source::{Listing, Tree};
use crate::target::Target;

/// The first part of each companion's version. Raise it with any change to what a companion holds.
const EDITION: u32 = 1;

/// A copy is older if it is below `upstream`, which has no revision. The error says why this
/// extension can have no companion.
pub(crate) fn companion_of(
    owner: &Extension,
    upstream: Option<&Version>,
    target: &Target,
) -> Result<Listing, String> {
    if !target.behaviour().knows_libreoffice_versions {
        let office = target.product.name;
        return Err(format!("its job needs Python 3, which {office} lacks"));
    }
    let (Some(identifier), Some(version), Some(upstream)) =
        (owner.identifier(), owner.version(), upstream)
    else {
        return Err("it needs an identifier and a version to know an older copy by".into());
    };
    let own = companion::identifier_for(identifier);
    let name = job::name("", &own);
    let arguments = [("Identifier", identifier), ("Version", upstream.as_str())];
    let arguments = arguments.map(|(name, text)| (name, "xs:string", url::encode(text)));
    let title = format!("Replaces older copies of {identifier}");
    let description = description(&own, &format!("{EDITION}.{version}"), &title);
    let entries = entry(&Kind::Components.media_type(), "supersede.components")
        + &entry(&Kind::ConfigurationData.media_type(), "supersede.xcu");
    let mut tree = Tree::default();
    for (path, text) in [
        (DESCRIPTION, description),
        (MANIFEST, manifest(&entries)),
        ("supersede.py", include_str!("supersede.py").to_owned()),
        (
            "supersede.components",
            job::components(&name, "supersede.py"),
        ),
        ("supersede.xcu", job::settings(&name, XS, &arguments)),
    ] {
        tree.put(path, text.into_bytes());
    }
    Ok(tree.into())
}

const XS: &str = r#" xmlns:xs="http://www.w3.org/2001/XMLSchema""#;
