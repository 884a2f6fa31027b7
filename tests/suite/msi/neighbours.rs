//! An installer harms no extension that it did not install.

use super::machine::{Maker, with_each_maker};
use crate::support::*;

const EXTENSIONS: &str = "wine/drive_c/Office/share/extensions";

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_a_second_package_with_one_identifier_or_directory_is_refused() {
    with_each_maker(|machine| {
        let sandbox = machine.sandbox;
        sandbox.add("first/tool.oxt", &Oxt::new("tool", "1"));
        sandbox.add("namesake/copy.oxt", &Oxt::new("tool", "2"));
        sandbox.add("namesake/more.oxt", &Oxt::new("more", "1"));
        sandbox.add("rival/Tool.oxt", &Oxt::new("other", "1"));
        for name in ["first", "namesake", "rival"] {
            machine.build(name, &format!("{name} --name {name}"));
        }
        machine.install("first", "");
        let before = sandbox.snapshot(EXTENSIONS);
        machine.refuses("namesake", "", "with the identifier of Ext_copy");
        machine.refuses("rival", "", "or pass REMOVE=Ext_Tool");
        assert_eq!(sandbox.snapshot(EXTENSIONS), before);

        machine.install("namesake", "REMOVE=Ext_copy");
        assert_eq!(machine.extensions("Office"), ["more", "tool"]);
        machine.remove("first");
        machine.install("namesake", "ADDLOCAL=Ext_copy");
        assert_eq!(machine.extensions("Office"), ["copy", "more"]);

        // Another office is another matter.
        sandbox.mkdir("wine/drive_c/Other/program");
        machine.install("first", r"'INSTALLLOCATION=C:\Other'");
        assert_eq!(machine.extensions("Other"), ["tool"]);
    });
}

#[test]
#[ignore = "needs msitools and wine"]
fn with_tools_a_directory_that_is_there_already_is_left_alone() {
    Maker::Oxtpack.test(|machine| {
        let sandbox = machine.sandbox;
        sandbox.add("in/a.oxt", &Oxt::new("a", "1"));
        machine.build("1", "in --name set --version 1");
        sandbox.add("in/b.oxt", &Oxt::new("b", "1"));
        machine.build("2", "in --name set --version 2");
        let theirs = |name| sandbox.add(&format!("{EXTENSIONS}/{name}/"), &Oxt::new("x", "1"));
        let message = "that [ProductName] did not install";

        // With a receipt, it may be from `oxtpack install`.
        theirs("a");
        sandbox.write(&format!("{EXTENSIONS}/a.oxtpack.json"), "{}");
        machine.refuses("1", "", message);

        sandbox.ok(&format!(
            "rm -r {EXTENSIONS}; mkdir -p {EXTENSIONS}/a/__pycache__"
        ));
        machine.install("1", "");
        theirs("b");
        machine.refuses("2", "", message);
        machine.forget_all_but_location(r"C:\Office\");
        machine.refuses("2", "", message);
        machine.install("2", "REMOVE=Ext_b");
        machine.remove("2");
        assert_eq!(machine.extensions("Office"), ["b"]);
    });
}
