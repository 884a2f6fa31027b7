//! Holds a request to the one system that its preset is for.

use crate::base::error::{Error, Result};
use crate::format::Format;
use crate::target::{Platform, Preset, System};

/// Refuses a platform or a format of another system.
pub(crate) fn check(
    preset: &Preset,
    platform: Option<Platform>,
    formats: impl IntoIterator<Item = Format>,
) -> Result<()> {
    let (name, Some(system)) = (preset.name, preset.system) else {
        return Ok(());
    };
    if let Some(foreign) = platform.filter(|platform| platform.system() != system) {
        let own = preset.product.platforms().on(system).iter();
        let usual = own.filter(|it| matches!(it.processor(), "x86_64" | "aarch64"));
        return Err(Error::usage(
            format!("the preset `{name}` is not for the platform `{foreign}`"),
            format!(
                "give a platform such as {}, or none",
                Vec::from_iter(usual.map(Platform::token)).join(" or ")
            ),
        ));
    }
    let Some(foreign) = formats.into_iter().find(|&it| !exists_on(it, system)) else {
        return Ok(());
    };
    let fitting = Format::names_where(|it| exists_on(it, system)).join(", ");
    Err(Error::usage(
        format!("the format `{foreign}` is for another system than the preset `{name}`"),
        format!("choose among {fitting}, and build `{foreign}` for another target"),
    ))
}

/// For a distribution whose own package no format is.
pub(crate) fn check_no_package(
    preset: &Preset,
    formats: impl IntoIterator<Item = Format>,
) -> Result<()> {
    let Some(format) = formats.into_iter().find(|it| it.needs().family.is_some()) else {
        return Ok(());
    };
    Err(Error::usage(
        format!(
            "the preset `{}` is for a distribution that does not use the format `{format}`",
            preset.name
        ),
        "call `oxtpack install --destdir` and `oxtpack depends` from a PKGBUILD",
    ))
}

fn exists_on(format: Format, system: System) -> bool {
    let only = format.needs().system;
    only.is_none_or(|only| only == system)
}
