//! An audit, for people.

use oxtpack::{
    Audit, Audited, Autostart, ChangeKind, Library, Marked, Novelty, Remark, SecuritySetting,
    UpdateAddress,
};

use super::shown::Shown;
use super::summary::last_line;
use super::text::{for_targets, section};

const UNKNOWN: &str = "unknown";

const TABLES: [fn(&[Audited]) -> String; 7] = [
    overview,
    sources,
    unknown_licenses,
    libraries,
    autostarts,
    security_settings,
    update_addresses,
];

pub fn text(audit: &Audit) -> String {
    let all = &audit.extensions[..];
    let tables = match all {
        [] => String::new(),
        _ => TABLES.iter().map(|table| table(all)).collect(),
    };
    let remark = |it: &Remark| {
        [
            it.source.shown(),
            it.message.clone(),
            for_targets(&it.targets),
        ]
    };
    let gone = (audit.changes.iter())
        .filter(|change| change.change == ChangeKind::Removed)
        .map(|it| {
            [
                it.directory.clone(),
                or_unknown(&it.from),
                for_targets(&it.targets),
            ]
        });
    let partial = all.iter().filter(|audited| !audited.complete);
    tables
        + &section("Gone since the previous release:", gone)
        + &section(
            "Audited with these changes to the source:",
            audit.repairs.iter().map(remark),
        )
        + &section("Left out:", audit.skipped.iter().map(remark))
        + &section(
            "Listed in part, because a part cannot be read or there is too much to list:",
            partial.map(|audited| [audited.source.shown()]),
        )
        + &section("Could not be read:", audit.unread.iter().map(remark))
        + &legend(all)
        + &last_line(all.len(), "audited", &audit.findings)
}

fn or_unknown(text: &Option<String>) -> String {
    text.as_deref().unwrap_or(UNKNOWN).to_owned()
}

/// A table whose first row names its columns. One that is empty below its name is left out.
fn headed<const N: usize>(heading: &str, names: [&str; N], rows: Vec<[String; N]>) -> String {
    if rows.is_empty() {
        return section(heading, [["none found".to_owned()]]);
    }
    let names = std::array::from_fn(|column| {
        let is_used = rows.iter().any(|row| !row[column].is_empty());
        if is_used { names[column] } else { "" }.to_owned()
    });
    section(heading, [names].into_iter().chain(rows))
}

fn overview(all: &[Audited]) -> String {
    let row = |it: &Audited| {
        let is_added = it.since_previous == Some(Novelty::Added);
        let with_mark = |text, new| match mark(it, new) {
            mark if mark.is_empty() || is_added => or_unknown(text),
            mark => format!("{} ({mark})", or_unknown(text)),
        };
        [
            it.directory.clone(),
            or_unknown(&it.version),
            (it.since_previous.map(|it| it.to_string())).unwrap_or_default(),
            it.targets.join(", "),
            with_mark(&it.license, it.new_license),
            with_mark(&it.publisher, it.new_publisher),
        ]
    };
    let names = [
        "extension",
        "version",
        "since",
        "targets",
        "licence",
        "publisher",
    ];
    headed("Extensions:", names, all.iter().map(row).collect())
}

fn sources(all: &[Audited]) -> String {
    let rows = |it: &Audited| {
        let fields = [
            ("source", Some(it.source.shown())),
            ("identifier", Some(it.identifier.clone())),
            ("file's SHA-256", it.source_sha256.clone()),
            ("content digest", Some(it.digest.clone())),
            (
                "licence from",
                it.license.is_some().then(|| license_from(it)),
            ),
        ];
        let mut label = Some(label(it, all));
        let row = |(name, value): (&str, Option<String>)| {
            let value = value?;
            Some([label.take().unwrap_or_default(), name.to_owned(), value])
        };
        Vec::from_iter(fields.into_iter().filter_map(row))
    };
    section("Sources:", all.iter().flat_map(rows))
}

fn unknown_licenses(all: &[Audited]) -> String {
    let mut rows = Vec::new();
    for it in all {
        rows.extend((it.license_reason.clone()).map(|reason| [label(it, all), reason]));
        for lead in &it.license_leads {
            let seen = match &lead.seen[..] {
                [] => "no licence recognised".to_owned(),
                seen => seen.join(", "),
            };
            rows.push([String::new(), format!("{}: {seen}", lead.path)]);
        }
    }
    section("Why a licence is unknown:", rows)
}

fn license_from(audited: &Audited) -> String {
    match &audited.license_files[..] {
        [] => "the config".into(),
        files => files.join(", "),
    }
}

fn libraries(all: &[Audited]) -> String {
    let row = |new, extension, library: &Library| {
        let (name, path) = (library.name.clone(), library.path.clone());
        let version = or_unknown(&library.version);
        let purl = library.purl.clone().unwrap_or_default();
        [new, extension, name, version, path, purl]
    };
    let names = [
        " ",
        "extension",
        "library",
        "version",
        "path",
        "package URL",
    ];
    headed("Libraries:", names, rows(all, |it| &it.libraries, row))
}

fn autostarts(all: &[Audited]) -> String {
    let row = |new, extension, it: &Autostart| {
        let runs = match (&it.runs, &it.name) {
            (None, Some(name)) => format!("{name}, which is defined elsewhere"),
            (runs, _) => or_unknown(runs),
        };
        let on = it.on.as_deref().unwrap_or("-").to_owned();
        [new, extension, it.kind.to_string(), on, runs]
    };
    let names = [" ", "extension", "kind", "on", "runs"];
    let rows = rows(all, |it| &it.autostarts, row);
    headed("Runs without being asked:", names, rows)
}

fn security_settings(all: &[Audited]) -> String {
    let row = |new, extension, it: &SecuritySetting| {
        let change = format!("{} {it}", it.path.trim_start_matches("org.openoffice."));
        [new, extension, it.subject().to_owned(), change]
    };
    let names = [" ", "extension", "subject", "change"];
    let rows = rows(all, |it| &it.security_settings, row);
    headed("Security settings:", names, rows)
}

fn update_addresses(all: &[Audited]) -> String {
    let row = |new, extension, it: &UpdateAddress| [new, extension, it.url.clone()];
    let rows = rows(all, |it| &it.update_addresses, row);
    headed("Update addresses:", [" ", "extension", "address"], rows)
}

/// `row` gets an item's mark and its extension's label.
fn rows<T, const N: usize>(
    all: &[Audited],
    list: fn(&Audited) -> &Vec<Marked<T>>,
    row: impl Fn(String, String, &T) -> [String; N],
) -> Vec<[String; N]> {
    let mut rows = Vec::new();
    for audited in all {
        for marked in list(audited) {
            let mark = mark(audited, marked.new).to_owned();
            rows.push(row(mark, label(audited, all), &marked.item));
        }
    }
    // Two filters can differ in nothing but their names.
    rows.dedup();
    rows
}

/// Its directory, and its targets if others get another copy. The list is sorted by directory.
fn label(audited: &Audited, all: &[Audited]) -> String {
    let first = all.partition_point(|other| other.directory < audited.directory);
    let has_twin = (all.get(first + 1)).is_some_and(|next| next.directory == audited.directory);
    match has_twin && !audited.targets.is_empty() {
        true => format!("{} ({})", audited.directory, audited.targets.join(", ")),
        false => audited.directory.clone(),
    }
}

fn mark(audited: &Audited, new: Option<bool>) -> &'static str {
    match new {
        Some(true) => "new",
        None if audited.since_previous.is_some() => "new?",
        _ => "",
    }
}

fn legend(all: &[Audited]) -> String {
    let is_untold =
        |it: &Audited| it.since_previous.is_some() && it.marks().any(|new| new.is_none());
    match all.iter().any(is_untold) {
        true => "new?: the previous release's record does not tell.\n".into(),
        false => String::new(),
    }
}
