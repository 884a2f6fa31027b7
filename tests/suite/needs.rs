//! What extensions need to run: where it is shown, and what packages make of it.

use serde_json::json;

use crate::support::*;

fn with_python() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("tool.oxt", &Oxt::sound().python("x"));
    sandbox
}

#[test]
fn inspect_and_every_build_show_it() {
    let sandbox = with_python();
    for command in ["inspect", "build --format dir", "build --format tar"] {
        let shown = sandbox.ok(&format!("oxtpack {command} tool.oxt"));
        assert_contains(&shown, "Needed to run:\n");
        assert_contains(&shown, "the office's Python loader\n");
    }
    let needs = json!([{
        "kind": "python", "name": null, "version": null, "platforms": [],
        "text": "the office's Python loader",
    }]);
    assert_eq!(sandbox.json(0, "inspect tool.oxt")["needs"], needs);
    assert_eq!(
        sandbox.json(0, "build tool.oxt")["extensions"][0]["needs"],
        needs
    );
}

#[test]
fn a_need_that_the_package_cannot_state_is_a_warning() {
    let sandbox = with_python();
    let found = |flags: &str| findings(&sandbox.json(0, &format!("build tool.oxt {flags}")));
    for flags in ["--format rpm,spec", "--format deb --prefix /opt/office"] {
        assert_eq!(found(flags), ["warning unstated-need"], "{flags}");
    }
    for flags in ["--format tar,deb", "--format rpm --target fedora"] {
        assert_eq!(found(flags), [""; 0], "{flags}");
    }
    for (requires, warnings) in [("libreoffice-pyuno", 0), ("zsh", 1)] {
        sandbox.write(
            "given.toml",
            format!("[package]\nrequires = ['{requires}']"),
        );
        assert_eq!(found("--format rpm --config given.toml").len(), warnings);
    }
}
