//! Reports the options of a build that cannot take effect.

use std::path::Path;
use std::slice;
use std::sync::Arc;

use super::BuildOptions;
use crate::commands::pipeline::Request;
use crate::commands::pipeline::target::CONFLICTING_SETTINGS;
use crate::config::{NamedTarget, Options, WixVersion, Written};
use crate::diagnostic::Findings;
use crate::format::{Format, Payload};
use crate::prepare::UNUSED_SETTING;
use crate::target::Preset;
use crate::target::requirement::Requirement;

/// A setting that only some formats read.
struct Setting {
    /// In the config, and as a flag.
    key: &'static str,
    is_set: bool,
    is_flag: bool,
    is_read_by: fn(Format) -> bool,
}

/// `requests` are those of all targets that are served.
pub fn check(
    request: &Request,
    requests: &[Request],
    options: &Options,
    what: &BuildOptions,
) -> Findings {
    let mut findings = Findings::default();
    // No input is at fault, and a flag has no file.
    let (config, out) = (request.settings.config(), request.out.as_path());
    for setting in settings(request, what) {
        if setting.is_set && setting.is_idle(request, requests, what) {
            setting.report(if setting.is_flag { out } else { config }, &mut findings);
        }
    }
    let has_key = |request: &Request| request.settings.build.sign_key.is_some();
    if what.sign_passphrase.is_some() && !requests.iter().any(has_key) {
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

fn settings(request: &Request, what: &BuildOptions) -> [Setting; 10] {
    let (settings, relations) = (&request.settings, &request.settings.package.relations);
    let relation = |key, all: &[Requirement], flagged: &[String]| Setting {
        key,
        is_set: !all.is_empty(),
        is_flag: !flagged.is_empty(),
        is_read_by: is_linux_package,
    };
    [
        Setting {
            key: "sign-key",
            is_set: settings.build.sign_key.is_some(),
            is_flag: what.sign_key.is_some(),
            is_read_by: |format| format.backend().needs().signs,
        },
        Setting {
            key: "split",
            is_set: settings.build.split == Some(true),
            is_flag: what.split,
            is_read_by: is_linux_package,
        },
        Setting {
            key: "prefix",
            is_set: settings.target.prefix.is_some(),
            is_flag: what.prefix.is_some(),
            // A tar's summary says where to unpack it.
            is_read_by: |format| is_linux_package(format) || format == Format::Tar,
        },
        relation("requires", &relations.requires, &what.requires),
        relation("conflicts", &relations.conflicts, &what.conflicts),
        relation("replaces", &relations.replaces, &what.replaces),
        relation("provides", &relations.provides, &what.provides),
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
    /// A target's own key must serve that target. Any other may serve any of them.
    fn is_idle(&self, request: &Request, requests: &[Request], what: &BuildOptions) -> bool {
        let settings = &request.settings;
        let has_it = |named: &&Arc<NamedTarget>| named.keys.iter().any(|key| key == self.key);
        let owner = settings
            .named
            .as_ref()
            .filter(has_it)
            .filter(|_| !self.is_flag);
        let (served, configured) = match owner {
            Some(owner) => (slice::from_ref(request), slice::from_ref(owner)),
            None => (requests, &settings.targets[..]),
        };
        let mut formats = served.iter().flat_map(|request| &request.formats);
        if formats.any(|&format| (self.is_read_by)(format)) {
            return false;
        }
        let serves = |own: &[Written]| match own {
            [] => self.serves(&settings.common_formats),
            own => self.serves(own),
        };
        let serves_the_config = match configured {
            [] => serves(&[]),
            named => named.iter().any(|target| serves(&target.build.formats)),
        };
        let is_partial_run = !what.formats.is_empty() || served.len() < configured.len();
        self.is_flag || !(is_partial_run && serves_the_config)
    }

    /// A config that lists no format leaves the choice to `--format`, and so serves them all.
    fn serves(&self, configured_formats: &[Written]) -> bool {
        let is_reader = |name: &Written| self.is_read_by_name(name.as_str());
        configured_formats.is_empty() || configured_formats.iter().any(is_reader)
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
            let (rule, effect) = match request.settings.target.prefix {
                Some(_) => (
                    UNUSED_SETTING,
                    "it gets another distribution's dependencies",
                ),
                None => (CONFLICTING_SETTINGS, "it installs where no office looks"),
            };
            findings
                .add(rule, source, message)
                .help(help)
                .effect(effect);
        }
    }
}
