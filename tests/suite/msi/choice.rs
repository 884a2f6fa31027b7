//! Which extensions a machine gets.

use super::machine::{Machine, Maker, with_each_maker};
use crate::support::*;

/// `off` is no default, `words` is in a group, and `new` comes with the second release.
fn build_releases(machine: &Machine) {
    let sandbox = machine.sandbox;
    for name in ["a", "ab", "off"] {
        sandbox.add(&format!("in/{name}.oxt"), &Oxt::new(name, "1"));
    }
    sandbox.add("in/words.oxt", &Oxt::new("words", "1").dictionary("A"));
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'in'\n[[extension]]\nsource = 'in/off.oxt'\ndefault = false",
    );
    machine.build("1", "--name set --version 1");
    sandbox.add("in/new.oxt", &Oxt::new("new", "1"));
    machine.build("2", "--name set --version 2");
    machine.build("3", "--name set --version 3");
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_remove_takes_away_only_what_it_names_and_an_upgrade_keeps_the_choice() {
    with_each_maker(|machine| {
        build_releases(machine);
        for (release, properties, expected) in [
            ("1", "REMOVE=Ext_ab", "a words"),
            ("1", "ADDLOCAL=Ext_off", "a off words"),
            ("2", "REMOVE=Ext_a,Group_Dictionaries", "new off"),
            ("3", "", "new off"),
        ] {
            machine.install(release, properties);
            assert_eq!(machine.extensions("Office").join(" "), expected);
        }
        machine.remove("3");
        assert_eq!(machine.sandbox.list("wine/drive_c/Office"), ["program"]);
        machine.refuses("1", "ADDLOCAL=Group_Dictionaries", "names no extension");

        machine.install("1", "ADDLOCAL=ALL");
        machine.forget_all_but_location(r"C:\Office\");
        machine.install("2", "REMOVE=Ext_a");
        let expected = match machine.maker {
            Maker::Oxtpack => "ab new off words",
            Maker::Wixl => "ab new words",
        };
        assert_eq!(machine.extensions("Office").join(" "), expected);
    });
}
