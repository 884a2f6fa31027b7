//! Reports the options of a build that cannot take effect.

use std::slice;
use std::sync::Arc;

use crate::commands::pipeline::Request;
use crate::commands::pipeline::target::CONTRADICTORY_CONFIG;
use crate::config::{Layer, NamedTarget, Origin, WixVersion};
use crate::diagnostic::Findings;
use crate::format::{Format, Payload};
use crate::prepare::UNUSED_SETTING;
use crate::target::Preset;

type IsReadBy = fn(Format) -> bool;

/// `requests` are those of all targets that are served.
pub(crate) fn check(request: &Request, requests: &[Request], findings: &mut Findings) {
    for (origin, is_read_by) in read_by_some(&request.settings) {
        let is_idle = |origin: &&Origin| is_idle(origin, is_read_by, request, requests);
        if let Some(origin) = origin.as_deref().filter(is_idle) {
            let dashes = if origin.is_flag() { "--" } else { "" };
            let message = format!("no format of this build uses `{dashes}{}`", origin.key);
            let readers = Format::names_where(is_read_by).join(", ");
            findings
                .add(UNUSED_SETTING, request.source_of(origin), message)
                .help(format!(
                    "remove it, or add a format that uses it: {readers}"
                ));
        }
    }
    check_preset(request, findings);
}

/// The settings that only some formats read.
fn read_by_some(given: &Layer) -> Vec<(&Option<Arc<Origin>>, IsReadBy)> {
    let Layer {
        package,
        relations,
        target,
        build,
        ..
    } = given;
    let split = if *build.split {
        &build.split.origin
    } else {
        &None
    };
    vec![
        (&build.sign_key.origin, |it| it.needs().signs),
        (split, is_linux_package),
        // A tar's summary says where to unpack it.
        (&target.prefix.origin, |it| {
            is_linux_package(it) || it == Format::Tar
        }),
        (&relations.requires.origin, is_linux_package),
        (&relations.recommends.origin, is_linux_package),
        (&relations.suggests.origin, is_linux_package),
        (&relations.enhances.origin, is_linux_package),
        (&relations.conflicts.origin, is_linux_package),
        (&relations.replaces.origin, is_linux_package),
        (&relations.provides.origin, is_linux_package),
        (&build.compression.origin, compresses),
        (&package.msi_version.origin, |it| it.needs().is_installer),
        (
            &build.wix_version.origin,
            match build.wix_version.unwrap_or_default() {
                WixVersion::Three => |it| matches!(it, Format::Wix | Format::WixProduct),
                WixVersion::Four => |it| it == Format::Wix,
            },
        ),
    ]
}

fn is_linux_package(format: Format) -> bool {
    format.needs().family.is_some()
}

fn compresses(format: Format) -> bool {
    let needs = format.needs();
    needs.payload == Payload::Compressed || needs.implies.is_some_and(compresses)
}

/// A target's own key must serve that target. Any other may serve any of them.
fn is_idle(origin: &Origin, is_read_by: IsReadBy, request: &Request, requests: &[Request]) -> bool {
    let (settings, file) = (&request.settings, request.settings.file());
    let (served, configured) = match origin.is_targets_own {
        true => (slice::from_ref(request), settings.named.as_slice()),
        false => (requests, &file.targets[..]),
    };
    let mut formats = served.iter().flat_map(|request| &request.formats);
    if formats.any(|&format| is_read_by(format)) {
        return false;
    }
    // A config that lists no format leaves the choice to `--format`, and so serves them all.
    let serves = |target: Option<&NamedTarget>| {
        let listed = file.layer_for(target).build.formats.value;
        listed.is_none_or(|all| {
            all.iter()
                .any(|it| Format::named(&it.text).is_ok_and(is_read_by))
        })
    };
    let serves_the_config = match configured {
        [] => serves(None),
        named => named.iter().any(|target| serves(Some(target))),
    };
    let chosen_by = settings.build.formats.origin.as_deref();
    let is_partial_run = chosen_by.is_some_and(Origin::is_flag) || served.len() < configured.len();
    origin.is_flag() || !(is_partial_run && serves_the_config)
}

/// Unlike an idle key, this spoils the package, so it is reported whoever chose the format.
fn check_preset(request: &Request, findings: &mut Findings) {
    let given = &request.settings.target;
    let (Some(preset), Some(origin)) = (*given.preset, &given.preset.origin) else {
        return;
    };
    for format in &request.formats {
        if let (Some(own), Some(built)) = (preset.family, format.needs().family)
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
            let (rule, effect) = match *given.prefix {
                Some(_) => (
                    UNUSED_SETTING,
                    "it gets another distribution's dependencies",
                ),
                None => (CONTRADICTORY_CONFIG, "it installs where no office looks"),
            };
            findings
                .add(rule, request.source_of(origin), message)
                .help(help)
                .effect(effect);
        }
    }
}
