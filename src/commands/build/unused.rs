//! Reports the options of a build that cannot take effect.

use std::path::Path;

use super::BuildOptions;
use crate::check::{Findings, UNUSED_SETTING};
use crate::commands::pipeline::Request;
use crate::config::{DEFAULT_FILE, Options, WixVersion, Written};
use crate::format::{Format, Payload};
use crate::target::Preset;

/// A setting that only some formats read.
struct Setting {
    /// In the config, and as a flag.
    key: &'static str,
    is_set: bool,
    is_flag: bool,
    is_read_by: fn(Format) -> bool,
}

/// `configured_formats` are the config's own, which `--format` replaces.
pub fn check(
    request: &Request,
    options: &Options,
    what: &BuildOptions,
    configured_formats: &[Written],
) -> Findings {
    let mut findings = Findings::default();
    let config = options.config.as_deref().unwrap_or(Path::new(DEFAULT_FILE));
    // No input is at fault, and a flag has no file.
    let out = request.out.as_path();
    for setting in settings(request, what) {
        let is_read = request.formats.iter().copied().any(setting.is_read_by);
        let is_for_another_run = !what.formats.is_empty() && setting.serves(configured_formats);
        if setting.is_set && !is_read && !is_for_another_run {
            setting.report(if setting.is_flag { out } else { config }, &mut findings);
        }
    }
    if what.sign_passphrase.is_some() && request.settings.build.sign_key.is_none() {
        findings.add(
            UNUSED_SETTING,
            out,
            "`sign_passphrase` is given, and no key to sign with",
        );
    }
    if let Some(preset) = request.settings.target.preset {
        let source = if options.target.is_some() {
            out
        } else {
            config
        };
        check_preset(preset, request, source, &mut findings);
    }
    findings
}

fn settings(request: &Request, what: &BuildOptions) -> [Setting; 7] {
    let settings = &request.settings;
    [
        Setting {
            key: "sign-key",
            is_set: settings.build.sign_key.is_some(),
            is_flag: what.sign_key.is_some(),
            is_read_by: |format| format.backend().needs().signs,
        },
        Setting {
            key: "split",
            is_set: settings.build.split,
            is_flag: what.split,
            is_read_by: is_linux_package,
        },
        Setting {
            key: "prefix",
            is_set: settings.target.prefix.is_some(),
            is_flag: what.prefix.is_some(),
            is_read_by: is_linux_package,
        },
        Setting {
            key: "requires",
            is_set: !settings.package.relations.requires.is_empty(),
            is_flag: !what.requires.is_empty(),
            is_read_by: is_linux_package,
        },
        Setting {
            key: "compression",
            is_set: settings.build.compression.is_some(),
            is_flag: what.compression.is_some(),
            is_read_by: compresses,
        },
        Setting {
            key: "msi-version",
            is_set: settings.package.msi_version.is_some(),
            is_flag: what.msi_version.is_some(),
            is_read_by: |format| format.backend().needs().is_installer,
        },
        Setting {
            key: "wix-version",
            is_set: settings.build.wix_version.is_some(),
            is_flag: what.wix_version.is_some(),
            is_read_by: match settings.build.wix_version.unwrap_or_default() {
                WixVersion::Three => |format| matches!(format, Format::Wix | Format::WixProduct),
                WixVersion::Four => |format| format == Format::Wix,
            },
        },
    ]
}

fn is_linux_package(format: Format) -> bool {
    format.backend().needs().family.is_some()
}

fn compresses(format: Format) -> bool {
    let needs = format.backend().needs();
    needs.payload == Payload::Compressed || needs.implies.is_some_and(compresses)
}

impl Setting {
    /// Whether it is the config's, and a format of the config reads it. A config that lists no
    /// format leaves the choice to `--format`, and so serves them all.
    fn serves(&self, configured_formats: &[Written]) -> bool {
        let is_reader = |name: &Written| self.is_read_by_name(name.as_str());
        !self.is_flag && (configured_formats.is_empty() || configured_formats.iter().any(is_reader))
    }

    fn is_read_by_name(&self, format: &str) -> bool {
        Format::named(format).is_ok_and(self.is_read_by)
    }

    fn report(&self, source: &Path, findings: &mut Findings) {
        let dashes = if self.is_flag { "--" } else { "" };
        let message = format!("no format of this build uses `{dashes}{}`", self.key);
        let names = Format::NAMES.iter().copied();
        let readers = Vec::from_iter(names.filter(|name| self.is_read_by_name(name)));
        let help = format!(
            "remove it, or add a format that uses it: {}",
            readers.join(", ")
        );
        findings.add(UNUSED_SETTING, source, message).help(help);
    }
}

/// Unlike an idle key, this spoils the package, so it is reported whoever chose the format.
fn check_preset(preset: &Preset, request: &Request, source: &Path, findings: &mut Findings) {
    for format in &request.formats {
        if let (Some(own), Some(built)) = (preset.family, format.backend().needs().family)
            && own != built
        {
            let message = format!(
                "the preset `{}` is for a distribution that does not use the format `{format}`",
                preset.name
            );
            let help = format!(
                "build that format by itself, with a preset such as `{}`",
                Preset::usual_for(built).name
            );
            findings
                .add(UNUSED_SETTING, source, message)
                .help(help)
                .effect = "the package gets another distribution's paths and dependencies";
        }
    }
}
