//! Which office the extensions are judged for.

use super::{Request, system};
use crate::base::error::{Error, Result};
use crate::base::layout;
use crate::office::Office;
use crate::target::{Deferred, Platform, Target};

/// What the user said, and else what the office shows.
pub fn of(request: &Request, office: Option<&Office>) -> Result<Target> {
    let given = &request.settings.target;
    if let Some(preset) = given.preset {
        system::check(preset, given.platform, request.formats.iter().copied())?;
    }
    let mut detected = office
        .map(|office| office.target.clone())
        .unwrap_or_default();
    let implied = given.preset.and_then(|preset| preset.system);
    let wanted = given.platform.map(Platform::system).or(implied);
    let is_another_system =
        wanted.is_some() && wanted != detected.platforms.first().map(|it| it.system());
    if is_another_system {
        detected.platforms.clear();
    }
    let is_another_office = is_another_system || given.office_version.is_some();
    let mut target = Target {
        platforms: given
            .platform
            .map_or(detected.platforms, |platform| vec![platform]),
        product: given
            .preset
            .map_or(detected.product, |preset| preset.product),
        version: given.office_version.clone().or(detected.version),
        layout: match given.preset {
            _ if office.is_some() && !request.is_build() => detected.layout,
            Some(preset) => preset.layout,
            // A package for Linux or Windows never goes into a bundle.
            None if request.needs().any(|needs| needs.system.is_some()) => &layout::USUAL,
            None => detected.layout,
        },
        installed_python: match is_another_office {
            true => Deferred::default(),
            false => detected.installed_python,
        },
        preset: given.preset,
        ..detected
    };
    let known = target.product.platforms();
    if let Some(foreign) = target.platforms.iter().find(|&&it| !known.contains(it)) {
        let others = Vec::from_iter(known.on(foreign.system()).iter().map(Platform::token));
        return Err(Error::usage(
            format!(
                "{} does not know the platform `{foreign}`",
                target.product.name
            ),
            format!(
                "give --platform one of {}, or name the office with --target",
                others.join(", ")
            ),
        ));
    }
    // A format or a preset that exists on one system brings that system along.
    for system in request
        .needs()
        .filter_map(|needs| needs.system)
        .chain(implied)
    {
        if target.platform_on(system).is_none() {
            let unknown = || {
                Error::usage(
                    "the office does not run on this processor",
                    "pass --platform",
                )
            };
            target
                .platforms
                .push(Platform::usual_on(system, known).ok_or_else(unknown)?);
        }
    }
    Ok(target)
}
