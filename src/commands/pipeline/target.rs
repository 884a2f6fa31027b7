//! Which office the extensions are judged for.

use crate::base::error::{Error, Result};
use crate::check::Target;
use crate::config::Settings;
use crate::office::Office;
use crate::options::Format;
use crate::target::platform::Platform;

pub fn of(settings: &Settings, office: Option<&Office>) -> Result<Target> {
    let detected = office.map(|it| it.target.clone()).unwrap_or_default();
    let mut platforms = settings
        .platform
        .map_or(detected.platforms, |given| vec![given]);
    // A format that exists on one system brings that system along.
    let linux = [Format::Rpm, Format::Deb, Format::Spec];
    let windows = [Format::Wix, Format::WixProduct];
    for (formats, system, usual) in [
        (&linux[..], "linux", Platform::host_linux()),
        (
            &windows[..],
            "windows",
            Platform::from_token("windows_x86_64"),
        ),
    ] {
        if settings.builds_any(formats) && !platforms.iter().any(|it| it.system() == system) {
            let unknown = || {
                Error::usage(
                    "the office does not run on this processor",
                    "pass --platform",
                )
            };
            platforms.push(usual.ok_or_else(unknown)?);
        }
    }
    Ok(Target {
        platforms,
        product: settings.preset.map_or(detected.product, |it| it.product),
        version: settings.office_version.clone().or(detected.version),
    })
}
