//! The sequence tables, and the custom actions in them.

use super::{Package, Verdict};

/// The actions that each table needs for what we install, in the order of the suggested sequences.
/// That order meets the restrictions of every action. `LaunchConditions` has none, and comes where
/// the states of features are known. `RemoveExistingProducts` has its own rule.
const SEQUENCES: [(&str, &str); 5] = [
    (
        "InstallUISequence",
        "FindRelatedProducts AppSearch CostInitialize FileCost CostFinalize MigrateFeatureStates \
         LaunchConditions ExecuteAction",
    ),
    (
        "InstallExecuteSequence",
        "FindRelatedProducts AppSearch CostInitialize FileCost CostFinalize MigrateFeatureStates \
         LaunchConditions InstallValidate InstallInitialize ProcessComponents \
         UnpublishFeatures RemoveRegistryValues RemoveFiles RemoveFolders CreateFolders \
         InstallFiles WriteRegistryValues RegisterUser RegisterProduct PublishFeatures \
         PublishProduct InstallFinalize",
    ),
    (
        "AdminUISequence",
        "CostInitialize FileCost CostFinalize ExecuteAction",
    ),
    (
        "AdminExecuteSequence",
        "CostInitialize FileCost CostFinalize InstallValidate InstallInitialize \
         InstallAdminPackage InstallFiles InstallFinalize",
    ),
    (
        "AdvtExecuteSequence",
        "CostInitialize CostFinalize InstallValidate InstallInitialize PublishFeatures \
         PublishProduct InstallFinalize",
    ),
];

const SETS_PROPERTY: i64 = 51;
/// The flags that say only in which of the two sequences an action runs.
const SCHEDULING: i64 = 256 | 512;

pub fn check(package: &Package, verdict: &mut Verdict) {
    for (table, needed) in SEQUENCES {
        let needed = Vec::from_iter(needed.split(' '));
        check_standard_actions(package, table, &needed, verdict);
        check_custom_actions(package, table, verdict);
    }

    // Of the four places that ICE63 allows, these two remove the earlier release first.
    let actions = order(package, "InstallExecuteSequence");
    let removes_first = actions.windows(2).any(|pair| {
        matches!(
            pair,
            [
                "InstallValidate" | "InstallInitialize",
                "RemoveExistingProducts"
            ]
        )
    });
    verdict.require(
        "ICE63 place of RemoveExistingProducts",
        &actions,
        removes_first,
    );

    for (id, action) in package.by("CustomAction", "Action") {
        let kind = action.number("Type") & !SCHEDULING;
        verdict.require(
            "ICE68 actions only set properties",
            id,
            kind == SETS_PROPERTY,
        );
    }
}

fn order<'a>(package: &'a Package, table: &str) -> Vec<&'a str> {
    let mut rows = Vec::from_iter(package.rows(table));
    rows.retain(|row| row.number("Sequence") > 0);
    rows.sort_by_key(|row| row.number("Sequence"));
    rows.iter().map(|row| &row["Action"]).collect()
}

fn check_standard_actions(package: &Package, table: &str, needed: &[&str], verdict: &mut Verdict) {
    let actions = order(package, table);
    for action in needed {
        verdict.require(
            "ICE26 needed actions",
            (table, action),
            actions.contains(action),
        );
    }
    let places = actions
        .iter()
        .filter_map(|action| needed.iter().position(|it| it == action));
    verdict.require(
        "ICE27 order of actions",
        (table, &actions),
        places.is_sorted(),
    );

    let numbers = package
        .rows(table)
        .iter()
        .map(|row| (table, &row["Sequence"]));
    verdict.require_unique("ICE82 unique sequence numbers", numbers);

    let custom = package.by("CustomAction", "Action");
    for (action, row) in package.by(table, "Action") {
        let mut require = |rule, holds| verdict.require(rule, (table, action), holds);
        let is_needed = needed.contains(&action);
        let is_optional = match action {
            "ValidateProductID" => table.starts_with("Install"),
            "RemoveExistingProducts" => table == "InstallExecuteSequence",
            _ => custom.contains_key(action),
        };
        require("ICE27 known actions", is_needed || is_optional);
        if is_needed {
            require(
                "ICE84 needed actions always run",
                row["Condition"].is_empty(),
            );
            require(
                "ICE93 own names for custom actions",
                !custom.contains_key(action),
            );
        }
    }
}

fn check_custom_actions(package: &Package, table: &str, verdict: &mut Verdict) {
    let actions = order(package, table);
    let place = |action| actions.iter().position(|it| *it == action);
    let folders = package.by("Directory", "Directory");
    let searched = package.by("AppSearch", "Property");
    for (id, action) in package.by("CustomAction", "Action") {
        let Some(own) = place(id) else { continue };
        let mut require = |rule, holds| verdict.require(rule, (table, id), holds);
        let reads = |name: &&str| action["Target"].contains(&format!("[{name}]"));
        let is_after = |other| place(other).is_some_and(|it| it < own);
        if folders.contains_key(&action["Source"]) {
            require(
                "ICE12 folders are set before costing",
                !is_after("CostFinalize"),
            );
        }
        if folders.keys().any(reads) {
            require(
                "MSI folders are read after costing",
                is_after("CostFinalize"),
            );
        }
        if searched.keys().any(reads) {
            require(
                "MSI searches are read after AppSearch",
                is_after("AppSearch"),
            );
        }
    }
}
