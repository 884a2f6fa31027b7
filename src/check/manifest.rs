//! The manifest: whether the office finds what it lists.

use std::collections::HashSet;

use super::Checker;
use crate::base::litter::is_litter;
use crate::base::names::MANIFEST;
use crate::base::xml;
use crate::diagnostic::{Harm, Outcome, Rule};
use crate::extension::declared::paths::ends_in_any;
use crate::extension::manifest::{Item, Manifest, Skipped};
use crate::extension::media_type::{Kind, Skip};
use crate::extension::{Unread, url};
use crate::prepare::amend;
use crate::source::{Tree, file_name, parent};
use crate::target::PlatformSet;

pub(crate) const MALFORMED_MANIFEST: &Rule = &Rule {
    name: "malformed-manifest",
    summary: "The manifest is not well-formed, or has an encoding or a DOCTYPE that the office refuses there.",
    effect: "the office registers nothing in the extension",
    fix: "correct the XML, and save it as UTF-8",
    outcomes: &[Outcome::Unread],
    ..Rule::ERROR
};

pub(crate) const NOTHING_TO_REGISTER: &Rule = &Rule {
    name: "nothing-to-register",
    summary: "No manifest entry names something that exists for the target platform.",
    effect: "the office lists the extension, and it does nothing",
    fix: "list the extension's configuration, components and libraries in the manifest",
    ..Rule::WARNING
};

pub(crate) fn check(checker: &mut Checker) {
    let manifest = match &checker.extension.manifest {
        Ok(manifest) => manifest,
        Err(Unread::Missing) => return missing(checker),
        Err(unread) => return checker.report_malformed(MALFORMED_MANIFEST, unread),
    };
    xml_version(checker, manifest);
    let is_content = |kind| kind != Kind::BundleDescription;
    let (mut has_lost_content, mut needs_no_list) = (false, None);
    for entry in &manifest.skipped {
        has_lost_content |= is_mistaken(checker, entry);
    }
    for item in &manifest.items {
        let is_found = has_a_platform(checker, item)
            && (checker.platforms_of(item).is_empty()
                || names_a_file(checker, item, &mut needs_no_list));
        if !is_found {
            checker.lose(item.kind);
            has_lost_content |= is_content(item.kind);
        }
    }
    if checker.live(is_content).is_empty() && !has_lost_content {
        let message = "the manifest lists nothing that the office would register";
        checker
            .report(NOTHING_TO_REGISTER, message)
            .at(&manifest.at);
    }
    unlisted(checker, manifest);
}

pub(crate) const MANIFEST_XML_VERSION: &Rule = &Rule {
    name: "manifest-xml-version",
    summary: "The manifest declares an XML version other than 1.x. It is an error if the target is known to refuse that, and a note if it is older.",
    effect: "that office or a newer one registers nothing in the extension",
    fix: "write `<?xml version=\"1.0\"`",
    ..Rule::WARNING
};

fn xml_version(checker: &mut Checker, manifest: &Manifest) {
    if let Some((version, at)) = xml::declared_version(&manifest.at)
        && !version.starts_with("1.")
        && let Some(tightening) = checker
            .target
            .tightening(|it| it.checks_manifest_xml_version)
    {
        let release = tightening.release;
        let message = format!("{release} reads no manifest of XML version `{version}`");
        let finding = checker.report(MANIFEST_XML_VERSION, message).at(&at);
        finding.harm(match tightening.applies {
            Some(true) => Harm::Fatal,
            None => Harm::Partial,
            Some(false) => Harm::Nil,
        });
    }
}

pub(crate) const MISSING_MANIFEST: &Rule = &Rule {
    name: "missing-manifest",
    summary: "There is no `META-INF/manifest.xml` in exactly that letter case.",
    effect: "the office hides the extension, or registers nothing in it",
    fix: "add `META-INF/manifest.xml`",
    ..Rule::ERROR
};

fn missing(checker: &mut Checker) {
    let tree = checker.tree;
    let finding = checker.report(MISSING_MANIFEST, format!("there is no `{MANIFEST}`"));
    finding.in_file(MANIFEST);
    if let Some(name) = tree.find_ignoring_case(MANIFEST) {
        finding.help(format!("rename `{name}` to `{MANIFEST}`"));
    } else if amend::missing_manifest(tree).is_some() {
        finding.help("add one, or pass --repair to generate it from the file names");
    }
}

pub(crate) const SKIPPED_ENTRY: &Rule = &Rule {
    name: "skipped-entry",
    summary: "A manifest entry lacks an attribute, or has a media type that the office does not know or cannot parse.",
    effect: "the office skips the entry",
    fix: "correct the entry, or remove it",
    ..Rule::WARNING
};

fn is_mistaken(checker: &mut Checker, entry: &Skipped) -> bool {
    use Kind::{Components, ConfigurationData, ConfigurationSchema};
    let (message, meant) = match (&entry.reason, Kind::by_suffix(&entry.url)) {
        (Skip::Mistaken(cause, meant), _) => (cause.clone(), meant.clone()),
        (Skip::Foreign, Some(kind @ (ConfigurationData | ConfigurationSchema | Components))) => (
            format!("`{}` has a media type that the office ignores", entry.url),
            Some(kind.media_type()),
        ),
        (Skip::Foreign, _) => return false,
    };
    // A description registers nothing.
    let is_lost = meant != Some(Kind::BundleDescription.media_type());
    if is_lost {
        checker.lose(Kind::by_suffix(&entry.url).unwrap_or(Kind::BasicLibrary));
    }
    let finding = checker.report(SKIPPED_ENTRY, message).at(&entry.at);
    finding.harm(Harm::partial_if(is_lost));
    if let Some(meant) = meant {
        finding.help(format!("did you mean `{meant}`?"));
    }
    is_lost
}

pub(crate) const PLATFORM_PARAMETER: &Rule = &Rule {
    name: "platform-parameter",
    summary: "A manifest entry's `platform=` has no token that the office knows. `all` is not one.",
    effect: "the office skips the entry on every platform",
    fix: "name a system or a platform, such as `Linux` or `Windows_x86_64`, or leave `platform=` out",
    ..Rule::WARNING
};

fn has_a_platform(checker: &mut Checker, item: &Item) -> bool {
    if let Some(tokens) = &item.platforms
        && (PlatformSet::of_item(item) & checker.target.product.platforms()).is_empty()
    {
        let message = format!("`platform={}` matches no platform", tokens.join(","));
        checker.report(PLATFORM_PARAMETER, message).at(&item.at);
        return false;
    }
    true
}

pub(crate) const MISSING_FILE: &Rule = &Rule {
    name: "missing-file",
    summary: "A manifest entry or a `.components` file names a file that is not there, or differs in letter case.",
    effect: "that part of the extension does not work",
    fix: "add the file, or correct the path",
    ..Rule::WARNING
};

fn names_a_file(checker: &mut Checker, item: &Item, needs_no_list: &mut Option<bool>) -> bool {
    let (tree, url) = (checker.tree, &item.url);
    let exists = |path: &str| match item.kind.is_folder() {
        true => tree.contains(path),
        false => tree.file(path).is_some(),
    };
    if let Some(path) = item.path.as_deref().filter(|path| exists(path)) {
        raw_characters(checker, item, path);
        return true;
    } else if Tree::join("", url).is_some_and(|literal| exists(&literal)) {
        let message = format!("the `#`, `?` or `%` in `{url}` is not escaped");
        let help = format!("write `{}`", url::encode(url));
        checker
            .report(UNESCAPED_PATH, message)
            .at(&item.at)
            .help(help);
    } else {
        let is_leftover = item.kind == Kind::Components
            && *needs_no_list.get_or_insert_with(|| all_code_registers_itself(checker));
        let finding = checker.report_missing(MISSING_FILE, "", url).at(&item.at);
        // It registers nothing, and many templates for extensions leave it out.
        if item.kind == Kind::BundleDescription || is_leftover {
            finding.harm(Harm::Nil);
        }
        return is_leftover;
    }
    false
}

/// Then no `.components` file is needed, and a service that is lacking has its own finding.
fn all_code_registers_itself(checker: &Checker) -> bool {
    use Kind::{JavaComponent, NativeComponent, PythonComponent};
    let code =
        checker.live(|kind| matches!(kind, JavaComponent | NativeComponent | PythonComponent));
    let listed: HashSet<&str> = code.iter().map(|live| live.path).collect();
    let folders: HashSet<&str> = listed.iter().map(|path| parent(path)).collect();
    let may_be_meant = |path: &str| {
        let is_code =
            ends_in_any(path, ".jar .py .so .dll .dylib") && folders.contains(parent(path));
        (is_code && !listed.contains(path)) || ends_in_any(path, ".components .component")
    };
    !code.is_empty() && !checker.tree.files().any(|(path, _)| may_be_meant(path))
}

pub(crate) const UNESCAPED_PATH: &Rule = &Rule {
    name: "unescaped-path",
    summary: "A `full-path` needs URL escapes.",
    effect: "the office does not find the file, or does not apply it",
    fix: "escape the path as a URL, with `%20` for a space",
    ..Rule::WARNING
};

pub(crate) const SPACE_IN_REGISTRY_PATH: &Rule = &Rule {
    name: "space-in-registry-path",
    summary: "The `full-path` of a `.components` or `.rdb` file has a raw space.",
    effect: "every start of the office fails, for every user",
    fix: "write the space as `%20`, or rename the file",
    ..Rule::ERROR
};

/// The office keeps these paths in ASCII lists, with spaces between them.
fn raw_characters(checker: &mut Checker, item: &Item, path: &str) {
    let url = &item.url;
    let rule = match item.kind {
        Kind::Components | Kind::RdbTypes if url.contains(' ') => SPACE_IN_REGISTRY_PATH,
        Kind::Components | Kind::RdbTypes | Kind::ConfigurationData | Kind::ConfigurationSchema
            if url.contains(' ') || !url.is_ascii() =>
        {
            UNESCAPED_PATH
        }
        _ => return,
    };
    let message = format!("`{url}` has a raw space or non-ASCII character");
    let help = format!("write `{}`", url::encode(path));
    checker.report(rule, message).at(&item.at).help(help);
}

pub(crate) const UNLISTED_FILE: &Rule = &Rule {
    name: "unlisted-file",
    summary: "An `.xcu`, `.xcs` or `.components` file, or a Basic library, is not in the manifest. It is a warning for an `.xcu` or `.xcs` that lies beside a listed one, unless the manifest has it in a comment.",
    effect: "the office ignores it",
    fix: "list it in the manifest, or remove it",
    ..Rule::NOTE
};

fn unlisted(checker: &mut Checker, manifest: &Manifest) {
    let skipped = manifest.skipped.iter().map(|entry| &entry.url);
    let listed: HashSet<String> = manifest
        .items
        .iter()
        .map(|item| &item.url)
        .chain(skipped)
        .filter_map(|url| Tree::join("", &url::decode(url).to_lowercase()))
        .collect();
    let is_configuration =
        |kind| matches!(kind, Kind::ConfigurationData | Kind::ConfigurationSchema);
    let configured = checker.live(is_configuration);
    let folders_in_use: HashSet<&str> = configured.iter().map(|live| parent(live.path)).collect();
    // Beside an entry that leads nowhere, a file is most likely the one that was meant.
    let is_lost = |item: &Item| is_configuration(item.kind) && !checker.finds(item);
    let has_lost_entry = manifest.items.iter().any(is_lost);
    // Authors switch a file off by turning its entry into a comment.
    let quoted: HashSet<&str> = manifest.at.file_text().split(['"', '\'']).collect();
    for (path, file) in checker.tree.files() {
        let kind = Kind::by_suffix(path);
        let wanted = match kind {
            Some(Kind::ConfigurationData | Kind::ConfigurationSchema | Kind::Components) => path,
            _ if file_name(path) == "script.xlb" => parent(path),
            _ => continue,
        };
        if !listed.contains(&wanted.to_lowercase()) && !is_litter(path) {
            let message = format!("`{path}` is not listed in the manifest");
            let finding = checker.report(UNLISTED_FILE, message).in_file(path);
            let seems_forgotten = kind.is_some_and(is_configuration)
                && file.size > 0
                && !has_lost_entry
                && folders_in_use.contains(parent(path))
                && !quoted.contains(wanted);
            if seems_forgotten {
                finding.harm(Harm::Partial);
                kind.into_iter().for_each(|kind| checker.lose(kind));
                checker.has_forgotten_schema |= kind == Some(Kind::ConfigurationSchema);
            }
        }
    }
}
