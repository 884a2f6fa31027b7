//! A request from a distribution's own recipe, whose tools make the package.

use super::Request;
use crate::base::error::{Error, Result};
use crate::config::Options;
use crate::format::Format;
use crate::target::{Family, Preset};

impl Request {
    /// Judges as for the preset's package. `family` says which, where the preset has both kinds.
    pub(crate) fn for_recipe(
        options: &Options,
        family: impl FnOnce(&Preset) -> Result<Family>,
    ) -> Result<(Self, &'static Preset, Family)> {
        let mut request = Self::to_check(options)?;
        let fitting = Preset::all().filter(|preset| preset.system.is_none());
        let names = Vec::from_iter(fitting.map(|preset| preset.name)).join(", ");
        let help = format!("pass --target with one of {names}");
        let preset = match *request.settings.target.preset {
            Some(preset) if preset.system.is_none() => preset,
            Some(Preset { name, .. }) => {
                let message =
                    format!("no package manager installs the office of the preset `{name}`");
                return Err(Error::usage(
                    message,
                    format!("use `oxtpack build`, or {help}"),
                ));
            }
            None => return Err(Error::usage("no distribution is given", help)),
        };
        let family = family(preset)?;
        request.formats.insert(match family {
            Family::Rpm => Format::Rpm,
            Family::Deb => Format::Deb,
        });
        request.is_recipe = true;
        Ok((request, preset, family))
    }
}
