//! `status`, and its `--start`, beside what a real office does with the same files.

use super::*;

const AS_USER: &str = "setpriv --reuid 65534 --regid 65534 --clear-groups";
const PROFILE: &str = "profile-office";
const STATUS: &str = "status --office office --profile profile-office";

/// The office under test, with extensions of its own.
fn installation() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.mkdir(BUNDLED);
    sandbox.mkdir(SHARED);
    sandbox.skip_graphics_tests(PROFILE);
    sandbox.ok(&format!(
        "ln -s {OFFICE}/program office; mkdir office/share/registry
         cp -L {OFFICE}/share/registry/*.xcd office/share/registry"
    ));
    sandbox
}

fn service(name: &str, implementation: &str) -> Oxt {
    Oxt::new(name, "1").passive(implementation)
}

fn add_for_user(sandbox: &Sandbox, oxt: &Oxt) {
    sandbox.add("user.oxt", oxt);
    sandbox.ok("chown -R 65534 .");
    as_user(sandbox, "unopkg add user.oxt").exits(0);
}

/// Runs one of the office's programs as the profile's owner.
fn as_user(sandbox: &Sandbox, program: &str) -> Run {
    sandbox.run(&format!(
        "export HOME=$PWD PATH=/usr/bin:/bin UserInstallation=file://$PWD/{PROFILE} \
         BUNDLED_EXTENSIONS=file://$PWD/{BUNDLED} UNO_SHARED_PACKAGES_CACHE=file://$PWD/{SHARED}
         timeout 100 {AS_USER} {OFFICE}/program/{program}"
    ))
}

fn starts(sandbox: &Sandbox) -> bool {
    let start = || {
        as_user(
            sandbox,
            "soffice.bin --headless --norestore --cat /nonexistent",
        )
    };
    let last = (0..4).map(|_| start()).find(|run| run.status != Some(81));
    last.is_some_and(|run| run.stderr.contains("source file could not be loaded"))
}

/// With `--start`, which must change nothing and leave nothing.
fn started(sandbox: &Sandbox, status: i32) -> Value {
    sandbox.ok("mkdir -p -m 777 temp");
    let state = "find office/share profile-office temp -mindepth 1 -printf '%p %m %s %T@\\n'";
    let before = sandbox.ok(state);
    let run = sandbox.run(&format!("TMPDIR=$PWD/temp oxtpack {STATUS} --start --json"));
    assert_eq!(sandbox.ok(state), before);
    run.exits(status).json()
}

fn sources_of(status: &Value, rule: &str) -> Vec<String> {
    let all = fields(&status["findings"], &["rule", "source"]);
    let of_rule = |row: &String| Some(row.strip_prefix(rule)?.trim().to_owned());
    all.iter().filter_map(of_rule).collect()
}

#[test]
#[ignore = "needs LibreOffice, python3-uno and root"]
fn with_office_a_users_copy_under_another_identifier_is_blamed_and_the_advice_cures_it() {
    let sandbox = installation();
    add_for_user(&sandbox, &Oxt::new("bystander", "1"));
    add_for_user(&sandbox, &service("old", "x"));
    assert!(starts(&sandbox));
    sandbox.add("new.oxt", &service("new", "x"));
    sandbox.ok("oxtpack install new.oxt --office office");
    assert!(!starts(&sandbox));

    assert_eq!(
        findings(&sandbox.json(0, "status --office office")),
        [""; 0]
    );
    assert_eq!(
        findings(&sandbox.json(1, STATUS)),
        ["error duplicate-implementation"]
    );
    let status = started(&sandbox, 1);
    let copy = status["other_extensions"][1]["source"].as_str().unwrap();
    assert_eq!(status["start"]["works"], false);
    assert_eq!(sources_of(&status, "office-failed"), [copy]);
    assert_contains(
        &advice(&status),
        &format!(
            "`unopkg remove org.example.old`. If that fails, or the office still does not start, move {copy} away."
        ),
    );

    assert_ne!(
        as_user(&sandbox, "unopkg remove org.example.old").status,
        Some(0)
    );
    sandbox.ok(&format!("mv {copy} away"));
    assert!(starts(&sandbox));
    let status = started(&sandbox, 0);
    assert_eq!(findings(&status), ["note damaged-profile"]);
    let expected = [
        "user org.example.bystander 1 active",
        "user org.example.old 1 unregistered",
    ];
    assert_eq!(others(&status), expected);
    assert_eq!(status["start"]["works"], true);
}

#[test]
#[ignore = "needs LibreOffice, python3-uno and root"]
fn with_office_a_users_code_is_tried_with_that_users_rights() {
    let sandbox = installation();
    // A user's own extension can write into its folder.
    let telling = "import os\nassert os.getuid() == 4242 or 'OXTPACK_PROBE' not in os.environ\nopen(__file__ + '.log', 'w')\nNAME";
    add_for_user(
        &sandbox,
        &Oxt::new("own", "1")
            .python("x")
            .replace("b.py", "NAME", telling),
    );
    sandbox.add("shared.oxt", &service("shared", "y"));
    Office::new(&sandbox, "office").unopkg("add --shared shared.oxt");
    sandbox.ok(&format!("chown -R 4242 {PROFILE}"));
    let status = started(&sandbox, 0);
    assert_eq!(status["start"]["works"], true);
    assert_eq!(status["start"]["confined"], true);
    let tried = fields(&status["start"]["extensions"], &["identifier"]);
    assert_eq!(tried, ["org.example.shared", "org.example.own"]);
}

#[test]
#[ignore = "needs LibreOffice and root"]
fn with_office_where_the_extensions_are_sound_a_part_of_the_profile_is_blamed() {
    let sandbox = installation();
    add_for_user(&sandbox, &Oxt::sound());
    sandbox.add(&format!("{BUNDLED}/b/"), &Oxt::new("b", "1"));
    assert!(starts(&sandbox));
    let database = format!("{PROFILE}/user/extensions");
    sandbox.ok(&format!("chown 0:0 {database}/bundled/extensions.pmap"));
    assert!(!starts(&sandbox));
    let status = started(&sandbox, 1);
    assert_eq!(sources_of(&status, "office-failed"), [&*database]);
    assert_eq!(sources_of(&status, "damaged-profile").len(), 1);

    sandbox.ok(&format!("rm -r {database}"));
    assert!(starts(&sandbox));
    sandbox.write(&format!("{database}/bundled/extensions.pmap"), "junk");
    assert_eq!(
        findings(&sandbox.json(0, STATUS)),
        ["warning damaged-profile"]
    );
    assert!(starts(&sandbox));
    sandbox.ok(&format!("chown -R 0:0 {database}"));
    assert!(!starts(&sandbox));
    let status = sandbox.json(1, STATUS);
    assert_eq!(findings(&status), ["error damaged-profile"]);
    sandbox.ok(advice(&status).split('`').nth(1).unwrap());

    let settings = format!("{PROFILE}/user/registrymodifications.xcu");
    let no_writer = "<item oor:path='/org.openoffice.TypeDetection.Filter/Filters'>\
        <node oor:name='writer8' oor:op='replace'/></item></oor:items>";
    sandbox.write(
        &settings,
        sandbox.read(&settings).replace("</oor:items>", no_writer),
    );
    assert_eq!(
        sources_of(&started(&sandbox, 1), "office-failed"),
        [settings]
    );
}

#[test]
#[ignore = "needs LibreOffice, python3-uno and root"]
fn with_office_what_root_can_read_and_a_user_cannot_stops_that_users_office() {
    let sandbox = installation();
    add_for_user(&sandbox, &Oxt::sound());
    sandbox.add(&format!("{BUNDLED}/b/"), &service("b", "x"));
    sandbox.ok(&format!("chmod 600 {BUNDLED}/b/a.components"));
    assert!(!starts(&sandbox));
    let status = started(&sandbox, 1);
    let blamed = [format!("{BUNDLED}/b")];
    assert_eq!(sources_of(&status, "unreadable"), blamed);
    assert_eq!(sources_of(&status, "office-failed"), blamed);
    sandbox.ok(advice(&status).split('`').nth(1).unwrap());
    assert!(starts(&sandbox));

    sandbox.ok(&format!("chmod 700 {BUNDLED}/b"));
    let status = started(&sandbox, 1);
    assert_eq!(status["start"], Value::Null);
    assert_eq!(findings(&status), ["error unreadable"; 2]);
}

#[test]
#[ignore = "needs LibreOffice, python3-uno, Java and root"]
fn with_office_the_offices_support_for_python_and_java_is_seen_as_the_office_sees_it() {
    let sandbox = installation();
    sandbox.add(&format!("{BUNDLED}/j/"), &java_types());
    sandbox.add(&format!("{BUNDLED}/p/"), &service("p", "x"));
    sandbox.ok("chown -R 65534 .");
    assert!(starts(&sandbox));
    let java = || {
        let settings = format!("-env:URE_BOOTSTRAP=file://{OFFICE}/program/fundamentalrc");
        as_user(&sandbox, &format!("javaldx {settings}")).stdout
    };
    assert_contains(&java(), "/lib");
    assert_eq!(findings(&sandbox.json(0, STATUS)), [""; 0]);
    sandbox.ok(&format!(
        "sed -i 's|<enabled [^>]*>|<enabled xsi:nil=\"false\">false</enabled>|' {PROFILE}/user/config/javasettings_*"
    ));
    assert_eq!(java().trim(), "");
    assert_eq!(
        findings(&sandbox.json(0, STATUS)),
        ["warning java-disabled"]
    );
}
