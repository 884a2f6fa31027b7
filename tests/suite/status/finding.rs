//! How `status` finds the office and the profile.

use super::*;

const PLAIN: &str = "unset XDG_CONFIG_HOME SUDO_USER UserInstallation; export HOME=$PWD/home";

fn with_setting(setting: &str) -> Sandbox {
    let sandbox = machine();
    let text = format!("[Bootstrap]\r\nUserInstallation={setting}\r\n");
    sandbox.write("office/program/bootstraprc", text);
    sandbox
}

fn own_profile(sandbox: &Sandbox, variables: &str) -> Run {
    sandbox.run(&format!(
        "{PLAIN}; {variables} oxtpack status --office office --profile"
    ))
}

#[test]
fn the_office_on_path_is_taken() {
    let sandbox = machine();
    let text = sandbox.ok(
        "mkdir bin; touch office/program/soffice; ln -s ../office/program/soffice bin
         PATH=$PWD/bin:$PATH oxtpack status",
    );
    let root = sandbox.path("office").canonicalize().unwrap();
    assert_contains(&text, &format!("in {}.", root.display()));
}

#[test]
#[ignore = "needs Debian's office"]
fn with_tools_an_office_that_is_not_on_path_is_found_in_its_usual_place() {
    let run = Sandbox::new().run(&format!("PATH=/nonexistent {OXTPACK} status"));
    assert_contains(&run.stdout, "in /usr/lib/libreoffice.");
}

#[test]
#[cfg(target_os = "linux")]
fn the_callers_profile_is_where_the_office_says() {
    const USUAL: &str = "$SYSUSERCONFIG/libreoffice/4";
    for (setting, variables, expected) in [
        (USUAL, "", "home/.config/libreoffice/4"),
        (USUAL, "XDG_CONFIG_HOME=$PWD/xdg", "xdg/libreoffice/4"),
        (USUAL, "UserInstallation=file://$PWD/my%20own", "my own"),
        ("$SYSUSERCONFIG/.openoffice/4", "", "home/.openoffice/4"),
        ("${ORIGIN}/../data", "", "office/program/../data"),
    ] {
        let sandbox = with_setting(setting);
        own_profile(&sandbox, variables)
            .exits(2)
            .says("start the office once");
        sandbox.write(&format!("{expected}/user/registrymodifications.xcu"), "");
        let run = own_profile(&sandbox, variables).exits(0);
        assert_contains(&run.stdout, &format!("{expected}.\n"));
    }
    let run = own_profile(&with_setting("${other.ini:Key}/4"), "");
    run.exits(2).says("give its folder after --profile");
}

#[test]
#[ignore = "needs root"]
fn with_tools_under_sudo_the_profile_is_that_of_who_called_it() {
    let sandbox = with_setting("$SYSUSERCONFIG/libreoffice/4");
    for home in ["home", "ann"] {
        sandbox.mkdir(&format!(
            "{home}/.config/libreoffice/4/user/extensions/bundled"
        ));
    }
    let variables = "SUDO_USER=ann SUDO_HOME=$PWD/ann XDG_CONFIG_HOME=$HOME/.config";
    let run = own_profile(&sandbox, variables).exits(0);
    assert_contains(&run.stdout, "/ann/.config/libreoffice/4.");
    let listed = sandbox.ok("getent passwd nobody | cut -d: -f6");
    let run = own_profile(&sandbox, "SUDO_USER=nobody SUDO_HOME=");
    run.exits(2).says(&format!("{}/.config", listed.trim()));
}

#[test]
fn a_folder_that_is_no_profile_is_refused() {
    let sandbox = machine();
    sandbox.mkdir("empty/user");
    let status = |profile| {
        sandbox.run(&format!(
            "oxtpack status --office office --profile {profile}"
        ))
    };
    for folder in [".", "empty", "office", "office/share", CACHE] {
        status(folder).exits(2).says("is not a profile");
    }
    status("absent").exits(2).says("cannot read absent");
    status("profile").exits(0);
    status("profile/user").exits(0);
}
