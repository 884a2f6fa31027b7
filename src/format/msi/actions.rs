//! What the installer does, and in which order. No action runs code of ours.

use super::database::Cell::{Null, Number, Text};
use super::database::Database;
use super::schema::{CUSTOM_ACTION, sequence};
use crate::plan::installer::script::Assignment;

const UI: u8 = 1;
const EXECUTE: u8 = 2;
const ADMIN_UI: u8 = 4;
const ADMIN_EXECUTE: u8 = 8;
const ADVERTISE: u8 = 16;
const INSTALL: u8 = UI | EXECUTE;
const ADMIN: u8 = ADMIN_UI | ADMIN_EXECUTE;
const EACH_EXECUTE: u8 = EXECUTE | ADMIN_EXECUTE | ADVERTISE;

const SEQUENCES: [(u8, &str); 5] = [
    (UI, "InstallUISequence"),
    (EXECUTE, "InstallExecuteSequence"),
    (ADMIN_UI, "AdminUISequence"),
    (ADMIN_EXECUTE, "AdminExecuteSequence"),
    (ADVERTISE, "AdvtExecuteSequence"),
];

/// Each with its place, and the sequences that have it.
const STANDARD: &[(i32, &str, u8)] = &[
    (25, "FindRelatedProducts", INSTALL),
    (50, "AppSearch", INSTALL),
    (700, "ValidateProductID", INSTALL),
    (800, "CostInitialize", INSTALL | ADMIN | ADVERTISE),
    (900, "FileCost", INSTALL | ADMIN),
    (1000, "CostFinalize", INSTALL | ADMIN | ADVERTISE),
    (1200, "MigrateFeatureStates", INSTALL),
    // So late, because only the chosen features are judged.
    (1201, "LaunchConditions", INSTALL),
    (1300, "ExecuteAction", UI | ADMIN_UI),
    (1400, "InstallValidate", EACH_EXECUTE),
    (1500, "InstallInitialize", EACH_EXECUTE),
    // Inside the transaction, so that a failed upgrade puts the earlier release back.
    (1501, "RemoveExistingProducts", EXECUTE),
    (1600, "ProcessComponents", EXECUTE),
    (1800, "UnpublishFeatures", EXECUTE),
    (2600, "RemoveRegistryValues", EXECUTE),
    (3500, "RemoveFiles", EXECUTE),
    (3600, "RemoveFolders", EXECUTE),
    (3700, "CreateFolders", EXECUTE),
    (3900, "InstallAdminPackage", ADMIN_EXECUTE),
    (4000, "InstallFiles", EXECUTE | ADMIN_EXECUTE),
    (5000, "WriteRegistryValues", EXECUTE),
    (6000, "RegisterUser", EXECUTE),
    (6100, "RegisterProduct", EXECUTE),
    (6300, "PublishFeatures", EXECUTE | ADVERTISE),
    (6400, "PublishProduct", EXECUTE | ADVERTISE),
    (6600, "InstallFinalize", EACH_EXECUTE),
];

pub(crate) fn describe(assignments: &[Assignment], database: &mut Database) {
    for &(place, name, sequences) in STANDARD {
        schedule(place, name, "", sequences, database);
    }
    let mut assign = |place, name: &str, condition: &str, property: &str, value: &str| {
        const SETS_PROPERTY: i32 = 51;
        schedule(place, name, condition, INSTALL, database);
        let kind = Number(SETS_PROPERTY);
        let row = [Text(name), kind, Text(property), Text(value), Null];
        database.insert(CUSTOM_ACTION, row);
    };
    for it in assignments {
        assign(it.place, &it.id, &it.condition, it.property, &it.value);
    }
    let root = "[INSTALLLOCATION]";
    assign(1001, "ListLocation", "", "ARPINSTALLLOCATION", root);
}

fn schedule(place: i32, name: &str, condition: &str, sequences: u8, database: &mut Database) {
    for (_, table) in SEQUENCES.iter().filter(|(bit, _)| sequences & bit != 0) {
        let row = [Text(name), Text(condition), Number(place)];
        database.insert(&sequence(table), row);
    }
}
