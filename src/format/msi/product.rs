//! The tables that make a product: its properties, its upgrades, and when it refuses.

use super::database::Cell::{Null, Number, Text};
use super::database::Database;
use super::schema::*;
use crate::plan::installer::Product;
use crate::plan::installer::script::Script;

pub(crate) const LANGUAGE: &str = "1033";

pub(crate) fn manufacturer<'a>(product: &'a Product) -> &'a str {
    let vendor = product.metadata.vendor.as_deref();
    vendor
        .filter(|name| !name.is_empty())
        .unwrap_or(&product.metadata.name)
}

/// `bytes` is the size of all files.
pub(crate) fn describe(product: &Product, script: &Script, bytes: u64, database: &mut Database) {
    properties(product, script, bytes, database);
    upgrades(product, database);
    for it in &script.conditions {
        database.insert(LAUNCH_CONDITION, [Text(&it.holds), Text(&it.message)]);
    }
}

fn properties(product: &Product, script: &Script, bytes: u64, database: &mut Database) {
    let releases = RELEASES.map(|(property, ..)| property).join(";");
    let secure = format!("{releases};{}", script.secure.join(";"));
    let properties = [
        ("ProductCode", &*product.code.braced()),
        ("UpgradeCode", &product.upgrade_code.braced()),
        ("ProductName", &product.metadata.summary),
        ("ProductVersion", &product.version),
        ("ProductLanguage", LANGUAGE),
        ("Manufacturer", manufacturer(product)),
        ("ALLUSERS", "1"),
        ("SecureCustomProperties", &secure),
        ("ARPSIZE", &bytes.div_ceil(1024).to_string()),
        (
            "ARPURLINFOABOUT",
            product.metadata.url.as_deref().unwrap_or_default(),
        ),
    ];
    let of_script = script.properties.iter().map(|(name, it)| (*name, &**it));
    for (name, value) in properties
        .into_iter()
        .chain(of_script)
        .filter(|(_, value)| !value.is_empty())
    {
        database.insert(PROPERTY, [Text(name), Text(value)]);
    }
}

const MIGRATE_FEATURES: i32 = 1;
const ONLY_DETECT: i32 = 2;
const WITH_MINIMUM: i32 = 256;
/// Each with whether it lies above this version. Three numbers do not tell which release is the
/// later one, so all others are removed, and a condition refuses first. Wine finds a product whose
/// first number is over 127 only in a row that is open at one end.
const RELEASES: [(&str, bool, i32); 3] = [
    ("EARLIERRELEASE", false, MIGRATE_FEATURES),
    ("OTHERRELEASE", true, MIGRATE_FEATURES | WITH_MINIMUM),
    ("LATERRELEASE", true, ONLY_DETECT),
];

fn upgrades(product: &Product, database: &mut Database) {
    let (code, version) = (product.upgrade_code.braced(), Text(&product.version));
    for (property, is_above, attributes) in RELEASES {
        let (least, most) = if is_above {
            (version, Null)
        } else {
            (Null, version)
        };
        let row = [
            Text(&code),
            least,
            most,
            Null,
            Number(attributes),
            Null,
            Text(property),
        ];
        database.insert(UPGRADE, row);
    }
}
