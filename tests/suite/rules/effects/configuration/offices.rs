//! Which office's names count.

use super::{changing, nodes, prop};
use crate::support::*;

fn faults(oxt: &Oxt, target: &str) -> Vec<String> {
    let mut found = judged(oxt, target);
    found.retain(|finding| finding.ends_with("-setting"));
    found
}

fn setting(group: &str, name: &str) -> Oxt {
    changing("a", "Office.Common", &nodes(group, "", &prop(name, "true")))
}

#[test]
fn a_name_is_judged_by_the_targets_version() {
    let only_old = setting("Load", "ShowOfficeUpdateDialog");
    let (misspelt, unheard_of) = (setting("Misc", "FirstRum"), setting("Misc", "Whistle"));
    let job = nodes(
        "Jobs/UpdateCheck/Arguments",
        "",
        &prop("AutoCheckEnabled", "false"),
    );
    let other_build = changing("a", "Office.Jobs", &job);
    let (warning, note) = (["warning unknown-setting"], ["note unknown-setting"]);
    for (oxt, target, expected) in [
        (&only_old, "--office-version 7.4", &[][..]),
        (&only_old, "--office-version 26.8", &warning),
        (&only_old, "--office-version 24.2", &[]),
        (&only_old, "", &[]),
        (&misspelt, "--office-version 24.2", &warning),
        (&unheard_of, "--office-version 24.2", &note),
        (&unheard_of, "", &warning),
        (&other_build, "", &["note ignored-setting"]),
    ] {
        assert_eq!(faults(oxt, target), expected, "{target}");
    }
}

#[test]
fn an_office_is_judged_by_its_own_schemas() {
    let schema = "<oor:data xmlns:oor='http://openoffice.org/2001/registry' xmlns:xs='http://www.w3.org/2001/XMLSchema'>\
        <oor:component-schema oor:package='org.openoffice.Office' oor:name='Common'><component><group oor:name='Misc'>\
        <prop oor:name='Whistle' oor:type='xs:boolean'/></group></component></oor:component-schema></oor:data>";
    let office = tempfile::tempdir().unwrap();
    let registry = office.path().join("share/registry");
    std::fs::create_dir_all(&registry).unwrap();
    std::fs::write(registry.join("main.xcd"), schema).unwrap();
    let target = format!("--office {}", office.path().display());
    let other_module = changing(
        "a",
        "Office.UI.ImpressWindowState",
        &nodes("UIElements", "", ""),
    );
    for (oxt, expected) in [
        (setting("Misc", "Whistle"), &[][..]),
        (setting("Misc", "FirstRun"), &["warning unknown-setting"]),
        (other_module, &["note unknown-setting"]),
    ] {
        assert_eq!(faults(&oxt, &target), expected);
    }
}
