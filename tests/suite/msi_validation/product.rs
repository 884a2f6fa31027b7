//! The product as a whole: its properties, its upgrades and its summary.

use std::collections::BTreeSet;

use super::categories::{
    NULL_GUID, fits, product_version, properties_in_condition, properties_in_text,
};
use super::schema::SCHEMA;
use super::{Package, Verdict};

const REQUIRED: &str = "Manufacturer ProductCode ProductLanguage ProductName ProductVersion";
/// ICE40 adds `REINSTALLMODE`, and ICE74 `FASTOEM`.
const FOR_THE_COMMAND_LINE: &str = "ADDDEFAULT ADDLOCAL ADDSOURCE ADVERTISE COMPADDLOCAL \
    COMPADDSOURCE FILEADDDEFAULT FILEADDLOCAL FILEADDSOURCE REINSTALL REMOVE REINSTALLMODE FASTOEM";
/// Those of the installer's own properties that ours have a use for.
const BUILT_IN: &str =
    "ADDDEFAULT ADVERTISE INSTALLLEVEL Installed REINSTALL REMOVE TRANSFORMS UILevel";
/// The public ones that a folder might be named after.
const RESERVED: &str = "ACTION ALLUSERS INSTALLLEVEL PRIMARYFOLDER ROOTDRIVE WindowsVolume";

const ONLY_DETECTS: i64 = 2;
const COMPONENT_OF_64_BITS: i64 = 256;
const SEARCH_OF_64_BITS: i64 = 16;

const CODE_PAGE: &str = "1";
pub const TEMPLATE: &str = "7";
const PACKAGE_CODE: &str = "9";
const INSTALLER_VERSION: &str = "14";
const SOURCE_FLAGS: &str = "15";

pub fn check(package: &Package, verdict: &mut Verdict) {
    check_properties(package, verdict);
    check_uses_of_properties(package, verdict);
    check_upgrades(package, verdict);
    check_summary(package, verdict);
    check_platform(package, verdict);
}

fn check_properties(package: &Package, verdict: &mut Verdict) {
    let value = |name| package.property(name);
    for name in REQUIRED.split(' ') {
        verdict.require("ICE05 required properties", name, !value(name).is_empty());
    }
    for name in FOR_THE_COMMAND_LINE.split(' ') {
        verdict.require(
            "ICE87 left to the command line",
            name,
            value(name).is_empty(),
        );
    }
    let mut require = |rule, name, holds: fn(&str) -> bool| {
        verdict.require(rule, value(name), holds(value(name)));
    };
    require("ICE16 short product name", "ProductName", |it| {
        it.encode_utf16().count() <= 63
    });
    require("ICE24 product code", "ProductCode", |it| fits("Guid", it));
    require("ICE24 product language", "ProductLanguage", |it| {
        fits("Language", it)
    });
    require("ICE24 product version", "ProductVersion", |it| {
        product_version(it).is_some()
    });
    require("ICE74 upgrade code", "UpgradeCode", |it| {
        fits("Guid", it) && it != NULL_GUID
    });
    require("MSI installs for all users", "ALLUSERS", |it| it == "1");
}

fn is_secure(package: &Package, name: &str) -> bool {
    let mut secure = package.property("SecureCustomProperties").split(';');
    secure.any(|it| it == name)
}

fn check_uses_of_properties(package: &Package, verdict: &mut Verdict) {
    let names = |table, column| package.by(table, column).into_keys();
    for name in names("AppSearch", "Property") {
        verdict.require("ICE52 searches are public", name, fits("UpperCase", name));
    }
    for name in names("Directory", "Directory") {
        let is_reserved = RESERVED.split(' ').any(|it| it == name);
        verdict.require("ICE99 no reserved folder names", name, !is_reserved);
    }
    // AppSearch runs only once, on the user's side, and a managed install passes on only these.
    // Those of one extension, which are numbered, have done their work by then.
    let of_product = names("AppSearch", "Property").filter(|it| !it.ends_with(char::is_numeric));
    for name in of_product.chain(["INSTALLLOCATION", "OFFICEPLACE"]) {
        verdict.require("MSI the location is secure", name, is_secure(package, name));
    }

    let defined = BTreeSet::from_iter(
        (BUILT_IN.split(' '))
            .chain(names("Property", "Property"))
            .chain(names("Directory", "Directory"))
            .chain(names("AppSearch", "Property"))
            .chain(names("Upgrade", "ActionProperty"))
            .chain(names("CustomAction", "Source")),
    );
    for (table, columns) in SCHEMA.iter() {
        for column in columns {
            let properties_in = match column.categories[..] {
                ["Condition"] => properties_in_condition,
                ["Formatted" | "RegPath"] => properties_in_text,
                _ => continue,
            };
            for name in names(table, column.name)
                .filter_map(properties_in)
                .flatten()
            {
                verdict.require(
                    "ICE46 properties are defined",
                    &name,
                    defined.contains(&*name),
                );
            }
        }
    }
}

fn check_upgrades(package: &Package, verdict: &mut Verdict) {
    let rows = package.rows("Upgrade");
    let names = rows.iter().map(|row| &row["ActionProperty"]);
    verdict.require_unique("ICE61 a property for each row", names);

    let own = product_version(package.property("ProductVersion"));
    for row in rows {
        let name = &row["ActionProperty"];
        let mut require = |rule, holds| verdict.require(rule, name, holds);
        let is_public = fits("UpperCase", name);
        require(
            "ICE61 public and secure",
            is_public && is_secure(package, name),
        );
        require(
            "ICE61 not set beforehand",
            package.property(name).is_empty(),
        );
        require(
            "MSI upgrades its own line",
            &row["UpgradeCode"] == package.property("UpgradeCode"),
        );

        let bounds = [&row["VersionMin"], &row["VersionMax"]];
        let [least, most] = bounds.map(product_version);
        let is_valid = |it: &&str| it.is_empty() || product_version(it).is_some();
        let is_range = bounds != [""; 2] && (most.is_none() || least <= most);
        require(
            "ICE61 ranges of versions",
            bounds.iter().all(is_valid) && is_range,
        );
        if !row.has("Attributes", ONLY_DETECTS) {
            require(
                "ICE61 removes only lower versions",
                most.is_some() && most <= own,
            );
        }
    }
}

fn check_summary(package: &Package, verdict: &mut Verdict) {
    let mut require = |rule, id, holds: &dyn Fn(&str) -> bool| {
        verdict.require(rule, package.summary(id), holds(package.summary(id)));
    };
    let product_code = package.property("ProductCode");
    require("ICE39 package code", PACKAGE_CODE, &|it| {
        fits("Guid", it) && it != product_code
    });
    // Long names, compressed, not an administrative image, and in need of elevation.
    require("ICE39 source flags", SOURCE_FLAGS, &|it| it == "2");
    require("ICE39 code page", CODE_PAGE, &|it| {
        it.parse::<u16>().is_ok_and(|page| page > 0)
    });
}

fn check_platform(package: &Package, verdict: &mut Verdict) {
    let template = package.summary(TEMPLATE);
    let (platform, language) = template.split_once(';').unwrap_or_default();
    let oldest_installer = match platform {
        "Intel" | "x64" => Some(200),
        "Arm64" => Some(500),
        _ => None,
    };
    let installer = package.summary(INSTALLER_VERSION).parse().ok();
    let mut require = |rule, holds| verdict.require(rule, (template, installer), holds);
    require("ICE39 platform", oldest_installer.is_some());
    require("ICE80 installer version", installer >= oldest_installer);
    require(
        "ICE80 language",
        language == package.property("ProductLanguage"),
    );

    // ICE80 lets a 64-bit package have 32-bit parts, but those would see another registry.
    let has_64_bits = platform != "Intel";
    for (id, row) in package.by("Component", "Component") {
        let agrees = row.has("Attributes", COMPONENT_OF_64_BITS) == has_64_bits;
        verdict.require("ICE80 bitness of components", id, agrees);
    }
    for (id, row) in package.by("RegLocator", "Signature_") {
        let agrees = row.has("Type", SEARCH_OF_64_BITS) == has_64_bits;
        verdict.require("ICE80 bitness of searches", id, agrees);
    }
}
