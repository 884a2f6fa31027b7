//! One extension, field by field.

use oxtpack::{InspectedItem, Inspection};

use super::need;
use crate::cli::shown::Shown;
use crate::cli::text::{printable, section};

pub fn inspection(found: &Inspection) -> String {
    if found.platforms.is_empty() && found.identifier.is_none() && found.has_errors() {
        return String::new();
    }
    let publisher = [&found.publisher, &found.publisher_url].map(Option::as_deref);
    let fields = [
        ("identifier", found.identifier.clone()),
        ("version", found.version.clone()),
        ("name", found.name.clone()),
        (
            "publisher",
            Some(Vec::from_iter(publisher.into_iter().flatten()).join(", ")),
        ),
        ("licence", found.license.clone()),
        ("platforms", Some(found.platforms.join(", "))),
        ("dependencies", Some(found.dependencies.join(", "))),
    ];
    let field_row = |(name, value): (&str, Option<String>)| {
        [
            name.into(),
            value.filter(|text| !text.is_empty()).unwrap_or("-".into()),
        ]
    };
    let item_row = |item: &InspectedItem| {
        let missing = (!item.exists).then(|| "missing".to_owned());
        let remarks = Vec::from_iter(item.platforms.iter().cloned().chain(missing));
        [item.kind.clone(), item.path.clone(), remarks.join(", ")]
    };
    let text = section(&printable(found.source.shown()), fields.map(field_row))
        + &section(
            "Needed to run:",
            found.needs.iter().map(|needed| [need(needed)]),
        )
        + &section("Items:", found.items.iter().map(item_row))
        + &section(
            "Executables:",
            found.executables.iter().map(|path| [path.clone()]),
        );
    format!("{}\n", text.trim_end())
}
