//! What an extension holds once its Python macros are adapted to being bundled.

use super::declared::jobs::JOBS;
use super::settings::Settings;
use super::url;

/// In place of `framework-script`, which leaves a bundled extension half registered. The office
/// skips an entry of this type.
pub(crate) const MEDIA_TYPE: &str = "application/vnd.oxtpack.python-macros";
pub(crate) const FOLDER: &str = "oxtpack-adapter";
/// How the name of its job and of its implementation begin.
pub(crate) const JOB_PREFIX: &str = "oxtpack.adapter.";
/// The private function of the office's script provider on which it rests.
pub(crate) const HOOK: &str = "getStorageUrlFromPersistentUrl";

/// Those by which a script's URL can name the extension. `None` if it is not adapted.
pub(crate) fn names(settings: &Settings) -> Option<Vec<String>> {
    let mut jobs = settings.members(&format!("{JOBS}/Jobs"));
    let job = jobs.find(|job| job.name.starts_with(JOB_PREFIX))?;
    let names = &job.child("Arguments")?.value("Names")?.items;
    Some(names.iter().map(|name| url::decode(name)).collect())
}
