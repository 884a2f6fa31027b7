//! Status 0 means that the extensions are in an office that can run them.

use super::machine::{Machine, Maker, with_each_maker};
use crate::support::*;

const NONE: [&str; 0] = [];

fn build_releases(machine: &Machine, count: u32) {
    machine.sandbox.add("a.oxt", &Oxt::sound());
    for version in 1..=count {
        let name = version.to_string();
        machine.build(&name, &format!("a.oxt --name set --version {name}"));
    }
}

/// Puts a launcher of this version into the office, and registers its series.
fn give_version(machine: &Machine, office: &str, version: &str) {
    let (numbers, series) = (version.replace('.', ","), version.split('.').take(2));
    let resource = format!("1 VERSIONINFO\nFILEVERSION {numbers}\nBEGIN\nEND\n");
    machine.sandbox.write("version.rc", resource);
    machine.sandbox.ok(&format!(
        "x86_64-w64-mingw32-windres --preprocessor cat version.rc version.o
         x86_64-w64-mingw32-ld -e 0 version.o -o wine/drive_c/{office}/program/soffice.exe"
    ));
    let key = format!(
        r"LibreOffice\LibreOffice\{}",
        Vec::from_iter(series).join(".")
    );
    let launcher = format!(r"C:\{office}\program\soffice.exe");
    machine.wine.set_value(&key, "/v Path", &launcher);
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_only_the_root_of_an_office_is_taken() {
    with_each_maker(|machine| {
        build_releases(machine, 1);
        let mut wrong = vec![r"C:\Office\program", r"C:\Office\Program\"];
        if machine.maker == Maker::Oxtpack {
            wrong.extend([r"C:\Nowhere", r"C:\windows"]);
        }
        for folder in wrong {
            let property = format!("'INSTALLLOCATION={folder}'");
            machine.refuses("1", &property, "is not the root of LibreOffice");
        }
        machine.install("1", "");
        let query = r"wine reg query 'HKLM\SOFTWARE\oxtpack\set' /v InstallLocation";
        machine.wine.run(query).exits(0);
        assert_contains(&machine.sandbox.read("wine.log"), "C:\\Office\\\r");

        machine.sandbox.mkdir("wine/drive_c/Other/program");
        machine.refuses("1", r"'INSTALLLOCATION=C:\Other'", "To move it, remove it");
        machine.install("1", r"'INSTALLLOCATION=C:\Office' REINSTALL=ALL");
        machine.remove("1");

        // The registry can outlive the office.
        machine.sandbox.ok("rm -r wine/drive_c/Office/program");
        machine.refuses("1", "", "LibreOffice (64-bit) was not found");
    });
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_an_upgrade_follows_the_office_and_a_removal_needs_none() {
    with_each_maker(|machine| {
        build_releases(machine, 5);
        let on_disk = |script| machine.sandbox.ok(&format!("cd wine/drive_c; {script}"));
        machine.install("1", "");

        // An office that is still there keeps its extensions.
        machine.wine.register_office("Second");
        machine.install("2", "");
        assert_eq!(machine.extensions("Office"), ["a"]);

        on_disk("rmdir Office/program");
        machine.refuses("2", "REINSTALL=ALL REINSTALLMODE=amus", "is no longer in");
        machine.install("3", "");
        assert_eq!(machine.extensions("Office"), NONE);
        assert_eq!(machine.extensions("Second"), ["a"]);

        on_disk("mv Second Moved");
        machine.wine.register_office("Moved");
        machine.install("4", "");
        assert!(!machine.sandbox.exists("wine/drive_c/Second"));

        on_disk("rmdir Moved/program");
        machine.refuses("5", "", "was not found");
        assert_eq!(machine.extensions("Moved"), ["a"]);
        machine.remove("4");
        assert_eq!(machine.extensions("Moved"), NONE);
    });
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_what_an_earlier_oxtpack_or_a_removed_office_left_is_not_followed() {
    with_each_maker(|machine| {
        build_releases(machine, 4);
        machine.install("1", "");
        machine.forget_all_but_location(r"C:\Office\");
        machine.wine.register_office("Second");
        machine.install("2", "");
        assert_eq!(machine.extensions("Office"), ["a"]);

        machine.forget_all_but_location(r"C:\Office\program\..\");
        machine.install("3", "");
        assert_eq!(machine.extensions("Office"), NONE);
        assert_eq!(machine.extensions("Second"), ["a"]);

        if machine.maker == Maker::Oxtpack {
            machine.wine.register_office("Third");
            (machine.sandbox).write("wine/drive_c/Third/program/soffice.exe", "");
            machine.install("4", "");
            assert_eq!(machine.extensions("Third"), ["a"]);
        }
    });
}

#[test]
#[ignore = "needs wixl, msitools, wine and mingw's binutils"]
fn with_tools_an_office_that_is_too_old_for_a_chosen_extension_is_refused() {
    with_each_maker(|machine| {
        let needs = "<l:LibreOffice-minimal-version value='25.2'/>";
        let sandbox = machine.sandbox;
        sandbox.add("in/new.oxt", &Oxt::new("new", "1").needs(needs));
        sandbox.add("in/any.oxt", &Oxt::new("any", "1"));
        machine.build("set", "in");
        let message = "Ext_new needs LibreOffice 25.2 or later";

        give_version(machine, "Office", "24.8.7.2");
        machine.refuses("set", "", message);
        machine.install("set", "REMOVE=Ext_new");
        machine.refuses("set", "ADDLOCAL=Ext_new", message);
        assert_eq!(machine.extensions("Office"), ["any"]);
        machine.remove("set");

        // Only the office that gets the extensions counts.
        for (office, version, is_taken) in [
            ("Old", "24.8.0.3", false),
            ("First", "25.2.0.0", true),
            ("Later", "26.8.3.1", true),
        ] {
            sandbox.mkdir(&format!("wine/drive_c/{office}/program"));
            give_version(machine, office, version);
            let property = format!(r"'INSTALLLOCATION=C:\{office}'");
            if is_taken {
                machine.install("set", &property);
                assert_eq!(machine.extensions(office), ["any", "new"]);
                machine.remove("set");
            } else {
                machine.refuses("set", &property, message);
            }
        }
    });
}
