//! Which office the extensions are judged for.

use super::Request;
use crate::base::error::{Error, Result};
use crate::office::Office;
use crate::target::{Platform, Target};

/// What the user said, and else what the office shows.
pub fn of(request: &Request, office: Option<&Office>) -> Result<Target> {
    let given = &request.settings.target;
    let detected = office
        .map(|office| office.target.clone())
        .unwrap_or_default();
    let mut target = Target {
        platforms: given
            .platform
            .map_or(detected.platforms, |platform| vec![platform]),
        product: given
            .preset
            .map_or(detected.product, |preset| preset.product),
        version: given.office_version.clone().or(detected.version),
        layout: given.preset.map_or(detected.layout, |preset| preset.layout),
        preset: given.preset,
        ..detected
    };
    // A format that exists on one system brings that system along.
    for system in request.needs().filter_map(|needs| needs.system) {
        if target.platform_on(system).is_none() {
            let unknown = || {
                Error::usage(
                    "the office does not run on this processor",
                    "pass --platform",
                )
            };
            target
                .platforms
                .push(Platform::usual_on(system).ok_or_else(unknown)?);
        }
    }
    Ok(target)
}
