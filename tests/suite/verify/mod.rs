//! `verify`.

mod commands;
mod confined;
mod content;
mod services;
mod settings;
mod verdicts;

use crate::support::*;

/// Runs `verify` with a temporary folder of its own, which must be empty afterwards.
#[track_caller]
pub fn verify(sandbox: &Sandbox, status: i32, arguments: &str) -> serde_json::Value {
    let run = sandbox.run(&format!(
        "mkdir -p tmp; TMPDIR=\"$PWD/tmp\" oxtpack verify {arguments} --json"
    ));
    assert_eq!(sandbox.list("tmp"), [""; 0]);
    run.exits(status).json()
}

#[test]
fn with_no_office_it_says_what_to_install() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let run = sandbox.run("oxtpack verify a.oxt --office .");
    run.exits(2).says("install LibreOffice");
}

#[test]
#[ignore = "needs LibreOffice 7.4"]
fn with_office_an_office_that_is_not_on_the_path_is_found_in_its_usual_place() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let run = sandbox.run(&format!("PATH=/nowhere {OXTPACK} verify a.oxt"));
    assert_contains(&run.exits(0).stdout, "Tried in /usr/lib/libreoffice");
}

/// An office that hangs whenever it has an extension, in a child whose id it writes down.
fn with_hanging_office() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let pid = sandbox.path("pid");
    let hang = format!(
        "[ ! -d extensions/a ] || {{ sleep 600 & echo $! >{}; wait; }}",
        pid.display()
    );
    sandbox.stand_in_office(&hang, "");
    sandbox
}

fn assert_child_is_gone(sandbox: &Sandbox) {
    let is_alive = "grep -qs '^State:.[RS]' /proc/$(cat pid)/status";
    sandbox.ok(&format!(
        "test -s pid; for _ in $(seq 100); do {is_alive} || exit 0; sleep 0.1; done; exit 1"
    ));
}

#[test]
fn a_hang_is_a_finding_and_leaves_no_process() {
    let sandbox = with_hanging_office();
    let report = verify(
        &sandbox,
        1,
        "a.oxt --office office --unconfined --timeout 2",
    );
    assert_eq!(findings(&report), ["error office-failed"]);
    assert_eq!(
        report["findings"][0]["message"],
        "the office did not finish within 2 s while starting"
    );
    assert_child_is_gone(&sandbox);
}

/// Starts `verify` through a wrapper, and sends it a signal once the office runs.
fn signalled(sandbox: &Sandbox, wrapper: &str, signal: &str, timeout: u32) -> Run {
    let run = sandbox.run(&format!(
        "mkdir tmp; export TMPDIR=\"$PWD/tmp\"
         {wrapper} oxtpack verify a.oxt --office office --unconfined --timeout {timeout} &
         until test -s pid; do kill -0 $!; sleep 0.05; done; kill -{signal} $!; wait $!"
    ));
    assert_child_is_gone(sandbox);
    assert_eq!(sandbox.list("tmp"), [""; 0]);
    run
}

#[test]
fn an_interrupt_leaves_no_process_and_no_file() {
    for signal in ["TERM", "INT", "HUP", "QUIT"] {
        // A shell starts a background job with SIGINT and SIGQUIT ignored.
        signalled(&with_hanging_office(), "env --default-signal", signal, 60)
            .exits(2)
            .says("interrupted");
    }
}

#[test]
fn under_nohup_a_hangup_changes_nothing() {
    signalled(&with_hanging_office(), "nohup", "HUP", 3)
        .exits(1)
        .says("did not finish within 3 s");
}

#[test]
fn a_file_that_is_not_the_pinned_one_never_reaches_the_office() {
    let sandbox = with_hanging_office();
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    let seen = sandbox.path("seen");
    sandbox.stand_in_office(&format!("ls -d extensions/?/ >>{}", seen.display()), "");
    let pin = "0".repeat(64);
    sandbox.write(
        "oxtpack.toml",
        format!(
            "[[extension]]\nsource = 'a.oxt'\nsha256 = '{pin}'\n[[extension]]\nsource = 'b.oxt'"
        ),
    );
    let report = verify(&sandbox, 1, "--office office --unconfined");
    assert_eq!(findings(&report)[0], "error checksum-mismatch");
    assert_eq!(sandbox.read("seen"), "extensions/b/\n");
}

#[test]
fn an_office_that_fails_by_itself_is_not_the_extensions_fault() {
    let sandbox = with_hanging_office();
    sandbox.ok("ln -sf /bin/false office/program/soffice.bin");
    sandbox
        .run("oxtpack verify a.oxt --office office --unconfined")
        .exits(2)
        .says("even with no extension");
}

#[test]
fn an_office_that_runs_no_macros_passes_nothing_and_still_shows_a_crash() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    let start = "[ ! -d extensions/b ] || exit 1; echo 'source file could not be loaded'; exit";
    sandbox.stand_in_office(start, "");
    let report = verify(&sandbox, 1, "a.oxt b.oxt --office office --unconfined");
    assert_eq!(
        fields(&report["findings"], &["source", "rule"]),
        ["a.oxt not-tried", "b.oxt office-failed"]
    );
}

#[test]
fn what_the_office_lacks_is_shown_as_not_tried() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.stand_in_office("", "[[ $step != scalc* ]] || answer='not installed'");
    let said = sandbox.ok("oxtpack verify a.oxt --office office --unconfined");
    assert!(
        said.contains("the office  1 document, 1 shortcut\n"),
        "{said}"
    );
    assert!(said.contains("Not tried:\n  the office  1 document: the office has no Calc\n"));
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_sound_extensions_pass_and_the_installation_is_untouched() {
    let sandbox = Sandbox::new();
    let odd = Oxt::sound()
        .python("x")
        .library("My Lib")
        .moved("b.py", "ä $b.py");
    sandbox.add(
        "a.oxt",
        &odd.replace(MANIFEST, "b.py", "./%C3%A4%20$b.py")
            .entry("help;platform=Windows", "absent"),
    );
    let fingerprint = format!(
        "find -L {OFFICE}/share/extensions {OFFICE}/share/uno_packages -printf '%p %C@\\n'"
    );
    let before = sandbox.ok(&fingerprint);
    assert_eq!(
        findings(&verify(&sandbox, 0, &format!("a.oxt --office {OFFICE}"))),
        ["note library-name-mismatch"]
    );
    assert_eq!(
        findings(&verify(
            &sandbox,
            0,
            &format!("--config \"$EXAMPLE\" --allow directory-clash --office {OFFICE}")
        )),
        [""; 0]
    );
    assert_eq!(sandbox.ok(&fingerprint), before);
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_what_did_not_register_is_named_beside_the_findings_of_check() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "in/a.oxt",
        &Oxt::new("a", "1")
            .python("x")
            .replace("b.py", "import ", "import absent_module, "),
    );
    sandbox.add("in/b.oxt", &Oxt::new("b", "1").platform("windows_x86"));
    sandbox.add("in/c.oxt", &Oxt::new("c", "1").file("a.xcu", "<"));
    let report = verify(&sandbox, 1, &format!("in --office {OFFICE}"));
    let expected = [
        "error not-registered",
        "warning python-import",
        "error not-registered",
        "error platform-mismatch",
        "warning malformed-configuration",
    ];
    assert_eq!(findings(&report), expected);
    let message = report["findings"][0]["message"].as_str().unwrap();
    assert_contains(message, "the office did not register `b.py`");
    assert_contains(message, "No module named 'absent_module'");
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_the_office_has_no_network_unless_it_is_allowed() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();
    let call = format!("import socket\nsocket.create_connection(('127.0.0.1', {port}))\nimport ");
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().python("x").replace("b.py", "import ", &call),
    );

    let report = verify(&sandbox, 0, &format!("a.oxt --office {OFFICE}"));
    assert_eq!(report["office"]["offline"], true);
    assert_eq!(findings(&report), ["warning not-tried"]);
    assert_contains(
        report["findings"][0]["help"].as_str().unwrap(),
        "--allow-network",
    );
    assert!(listener.accept().is_err());
    let report = verify(
        &sandbox,
        0,
        &format!("a.oxt --office {OFFICE} --allow-network"),
    );
    assert_eq!(report["office"]["offline"], false);
    assert!(listener.accept().is_ok());
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_only_a_try_at_the_network_excuses_a_failure() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    #[rustfmt::skip]
    let table = [
        ("words", "raise OSError(97, 'Address family not supported: gaierror')", "error not-registered"),
        ("ipv6", "socket.socket().bind(('127.0.0.1', 0)); [][0]", "error not-registered"),
        ("wrapped", "assert not socket.socket().connect_ex(OURS), 'no server'", "warning not-tried"),
        ("datagram", "socket.socket(type=socket.SOCK_DGRAM)", "warning not-tried"),
    ];
    let sandbox = Sandbox::new();
    for (name, code, _) in table {
        let oxt = Oxt::new(name, "1").python(name).replace(
            "b.py",
            "import ",
            &format!("import socket\nOURS = '127.0.0.1', {port}\n{code}\nimport "),
        );
        sandbox.add(&format!("in/{name}.oxt"), &oxt);
    }
    let report = verify(&sandbox, 1, &format!("in --office {OFFICE}"));
    for (name, _, expected) in table {
        let said = verdicts::heard(&report, name);
        assert!(
            matches!(&said[..], [one] if one.starts_with(expected)),
            "{said:?}"
        );
    }
}

#[test]
#[ignore = "needs LibreOffice, and root"]
fn with_office_a_failure_of_the_machine_is_not_the_extensions() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &services::component("a", "(self, context): 1 / 0", "pass").1,
    );
    let verify = format!("oxtpack verify a.oxt --office {OFFICE}");
    let run = sandbox.run(&format!("ulimit -v 524288; {verify}"));
    run.exits(2).says("only 512 MiB of memory");
    let run = sandbox.run(&format!(
        "chmod a+x .; mkdir tmp; unshare --mount sh -c 'mount -t tmpfs -o size=300k none tmp; TMPDIR=$PWD/tmp {verify}'"
    ));
    run.exits(2).says("too little room");
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_write_into_its_own_folder_fails_where_check_cannot_see_it() {
    let code = "open(eval('__file__') + '.log', 'w').close()\nimport ";
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().python("x").replace("b.py", "import ", code),
    );
    let report = verify(&sandbox, 1, &format!("a.oxt --office {OFFICE}"));
    assert_contains(
        &verdicts::heard(&report, "a.oxt").concat(),
        "PermissionError",
    );
    let report = verify(
        &sandbox,
        1,
        &format!("a.oxt --office {OFFICE} --unconfined"),
    );
    assert_eq!(findings(&report), ["error writes-own-folder"]);
    assert_contains(
        report["findings"][0]["message"].as_str().unwrap(),
        "wrote `b.py.log`",
    );
}

#[test]
#[ignore = "needs LibreOffice"]
fn with_office_a_shortcut_for_the_extensions_own_window_is_not_tried() {
    let module = "<node oor:name='Office'><node oor:name='Factories'><node oor:name='org.example.Own' oor:op='replace'>\
        <prop oor:name='ooSetupFactoryShortName'><value>own</value></prop></node></node></node>";
    let keys = "<node oor:name='PrimaryKeys'><node oor:name='Modules'><node oor:name='org.example.Own' oor:op='fuse'>\
        <node oor:name='F3_MOD2' oor:op='replace'><prop oor:name='Command'><value xml:lang='en-US'>own:Go</value></prop>\
        </node></node></node></node>";
    let oxt = (Oxt::sound().python("x"))
        .item(
            "configuration-data",
            "m.xcu",
            xcu("Setup", module).replace("openoffice.Office", "openoffice"),
        )
        .item("configuration-data", "k.xcu", xcu("Accelerators", keys));
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &oxt);
    let report = verify(&sandbox, 0, &format!("a.oxt --office {OFFICE}"));
    assert_eq!(findings(&report), ["warning not-tried"]);
}

/// Administrators ship this setting as an extension.
#[test]
#[ignore = "needs LibreOffice"]
fn with_office_turning_macros_off_is_no_error_and_hides_no_other_result() {
    let off = r#"<node oor:name="Security"><node oor:name="Scripting"><prop oor:name="DisableMacrosExecution" oor:finalized="true"><value>true</value></prop></node></node>"#;
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &Oxt::sound().file("a.xcu", xcu("Common", off)));
    sandbox.add("in/b.oxt", &Oxt::new("b", "1"));
    let report = verify(&sandbox, 0, &format!("in --office {OFFICE}"));
    let [off, other] = [0, 1].map(|index| &report["extensions"][index]["probed"]);
    let count = |probed: &serde_json::Value, list: &str| probed[list].as_array().unwrap().len();
    assert!(count(other, "tried") > 0 && count(other, "untried") == 0);
    // Only newer offices apply it to the probe.
    let is_untried = findings(&report) == ["warning not-tried"];
    assert_eq!(count(off, "tried") == 0, is_untried, "{report:#}");
    assert_eq!(count(off, "untried") > 0, is_untried);
}

#[test]
fn offices_share_the_steps_and_give_the_findings_of_one() {
    let sandbox = Sandbox::new();
    let large = |name| {
        Oxt::new(name, "1")
            .dictionary(name)
            .file("w.aff", format!("{:#<1023}\n", "").repeat(12 << 10))
    };
    for name in ["a", "b", "c"] {
        sandbox.add(&format!("in/{name}.oxt"), &large(name));
    }
    let seats = sandbox.path("seats").display().to_string();
    sandbox.stand_in_office(
        "",
        &format!(
            "[[ $step != *AskDictionary ]] || {{ basename $seat >>{seats}; answer=$'\\025no'; }}"
        ),
    );
    let [alone, shared] = [1, 2].map(|jobs| {
        verify(
            &sandbox,
            1,
            &format!("in --office office --unconfined --jobs {jobs}"),
        )
    });
    assert_eq!(alone, shared);
    assert_eq!(
        fields(&alone["findings"], &["message"])
            .iter()
            .filter(|it| it.ends_with("failed: no"))
            .count(),
        3
    );
    assert_eq!(sandbox.ok("sort -u seats"), "office-0\noffice-1\n");
}
