//! The answer of `status`, for people.

use oxtpack::{
    Condition, Hidden, InstalledExtension, NextStart, OtherExtension, Standing, Start, Status,
    TriedExtension,
};

use super::shown::Shown;
use super::summary::{difference, labelled, last_line, probed, protections};
use super::text::{printable, section, table};

pub fn text(status: &Status) -> String {
    let others = |heading, repository| {
        let all = status.other_extensions.iter();
        let kept = all.filter(|other| other.repository == repository);
        section(heading, kept.map(other))
    };
    let installed = status.extensions.len() + status.other_extensions.len();
    let steps = status.advice.iter().map(|step| [format!("- {step}")]);
    heading(status)
        + &section("Bundled extensions:", status.extensions.iter().map(bundled))
        + &others("Shared extensions:", "shared")
        + &others("The user's extensions:", "user")
        + &(status.next_start.as_ref()).map_or(String::new(), next_start)
        + &(status.start.as_ref()).map_or(String::new(), |it| start(it, status))
        + &last_line(installed, "installed", &status.findings)
        + "\nWhat to do:\n"
        + &table(steps)
}

fn heading(status: &Status) -> String {
    let known = |value: &Option<String>| value.as_ref().map_or("unknown".into(), printable);
    let (version, platform) = (known(&status.office_version), known(&status.platform));
    let root = printable(status.office.shown());
    let profile = status.profile.as_ref().map_or(String::new(), |profile| {
        format!("Profile {}.\n", printable(profile.shown()))
    });
    format!("Office version {version}, platform {platform}, in {root}.\n{profile}\n")
}

fn bundled(installed: &InstalledExtension) -> [String; 4] {
    let condition = match installed.condition {
        Condition::Modified => Some("modified since packaging".to_owned()),
        Condition::NoReceipt => Some("no receipt".to_owned()),
        Condition::Unreadable => Some("cannot be read".to_owned()),
        _ => None,
    };
    let hidden = (installed.hidden_by).map(|repository| format!("hidden by the {repository} copy"));
    [
        installed.directory.clone(),
        installed.identifier.clone(),
        installed.version.clone(),
        Vec::from_iter(condition.into_iter().chain(hidden)).join(", "),
    ]
}

fn other(other: &OtherExtension) -> [String; 3] {
    let standing = match other.standing {
        Standing::Disabled => "disabled",
        Standing::Hidden => "hidden by the user copy",
        Standing::Rejected => "rejected by the office",
        Standing::Unregistered => "nothing of it is registered",
        _ => "",
    };
    [&other.identifier, &other.version, standing].map(str::to_owned)
}

fn next_start(next: &NextStart) -> String {
    let changes = match difference(&next.added, &next.removed) {
        none if none.is_empty() => "The next start adds and removes nothing.\n\n".into(),
        rows => section("At the next start:", rows),
    };
    let row = |hidden: &Hidden| {
        let age = if hidden.hiding_copy_is_older {
            ", which is older"
        } else {
            ""
        };
        let by = format!(
            "by the {} copy {}{age}",
            hidden.hidden_by, hidden.hiding_version
        );
        [
            hidden.extension.directory.clone(),
            hidden.extension.version.clone(),
            by,
        ]
    };
    changes
        + &section("Hidden:", next.hidden.iter().map(row))
        + &section(
            "Not used until their version changes:",
            labelled("rejected", &next.rejected),
        )
}

fn start(start: &Start, status: &Status) -> String {
    let outcome = format!(
        "With {}, and {} the network, the office {}.\n\n",
        status
            .profile
            .as_ref()
            .map_or("a new profile", |_| "a copy of the profile"),
        if start.offline { "without" } else { "with" },
        if start.works { "starts" } else { "fails" },
    );
    let name = |tried: &TriedExtension| {
        let folder = tried
            .source
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        tried.identifier.clone().unwrap_or(folder.into_owned())
    };
    let own = start
        .works
        .then(|| ("the office".to_owned(), &start.probed));
    let extensions = start.extensions.iter().map(|it| (name(it), &it.probed));
    let all = Vec::from_iter(own.into_iter().chain(extensions));
    outcome + &probed("Tried:", &all) + &protections(start.confined, &start.protections)
}
