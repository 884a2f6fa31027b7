//! What a stranger's code can reach under `verify`. Each test lays out its own canaries, and first
//! shows that they are reached with `--unconfined`.

use std::fs;
use std::net::TcpListener;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram, UnixListener};

use serde_json::Value;

use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Caller {
    Root,
    User,
    /// Root in a container that allows no namespace, and has no other user.
    Contained,
}
use Caller::*;

impl Caller {
    /// Runs a script as this caller, to whom all in the sandbox then belongs.
    fn run(self, sandbox: &Sandbox, script: &str) -> Run {
        let (owner, wrapper, first) = match self {
            Root => (0, "", ""),
            User => (4242, "setpriv --reuid 4242 --regid 4242 --clear-groups", ""),
            Contained => (
                0,
                "unshare --map-root-user",
                "echo 0 >/proc/sys/user/max_user_namespaces",
            ),
        };
        sandbox.write(
            "caller.sh",
            format!("{first}\nexport TMPDIR=$PWD/tmp PATH=$PWD:$PATH\n{script}"),
        );
        sandbox.run(&format!(
            "mkdir -p tmp; test -e oxtpack || cp '{OXTPACK}' .; chmod -R a+rX .; chown -R {owner} .; {wrapper} bash caller.sh"
        ))
    }
}

const FILES_AND_SOCKETS: &str = "read list write truncate create delete link mode times variable environ inherited \
    own-folder socket abstract datagram signal limit";

/// The canaries that were reached, and the report.
fn reached(caller: Caller, office: &str, flags: &str) -> (String, Value) {
    let sandbox = Sandbox::new();
    sandbox.write("private/secret", "secret");
    sandbox.write("private/doomed", "");
    let place = sandbox
        .path("private")
        .parent()
        .unwrap()
        .display()
        .to_string();
    let tcp = TcpListener::bind("127.0.0.1:0").unwrap();
    let _listeners = (
        UnixListener::bind(sandbox.path("private/socket")).unwrap(),
        UnixListener::bind_addr(&SocketAddr::from_abstract_name(&place).unwrap()).unwrap(),
        UnixDatagram::bind(sandbox.path("private/datagram")).unwrap(),
    );
    let port = tcp.local_addr().unwrap().port();
    let code = format!(
        "PLACE, PORT, SLEEPER = '{place}', {port}, 0\n{}",
        include_str!("canaries.py")
    );
    sandbox.add("a/", &Oxt::sound().python("x").file("b.py", code));
    sandbox.stand_in_office(
        "[ ! -d extensions/a ] || { python3 extensions/a/b.py 2>&1 | tail -1; exit 1; }",
        "",
    );
    // With these modes, it is not the change of user that protects them.
    let report = caller.run(&sandbox, &format!(
        r#"chmod -R a+w private; export CANARY=1; sleep 600 >/dev/null 2>&1 & sed -i "1s/0$/$!/" a/b.py
        oxtpack verify a --office {office} {flags} --json 70<private/secret || true; kill $!"#
    )).json();
    assert_eq!(sandbox.list("tmp"), [""; 0]);
    let said = fields(&report["findings"], &["message"]).concat();
    let names = said.split_once(": <").and_then(|(_, rest)| {
        rest.rsplit_once("Exception'>: <")
            .map_or(rest, |it| it.1)
            .split_once('>')
    });
    (names.expect(&said).0.to_owned(), report)
}

fn assert_confines(caller: Caller, office: &str) {
    let rights = if caller == User {
        ""
    } else {
        " root capability"
    };
    let (names, report) = reached(caller, office, "--unconfined --allow-network");
    assert_eq!(
        names,
        format!("{FILES_AND_SOCKETS}{rights} tcp udp-32 helper"),
        "{caller:?}"
    );
    assert_eq!(report["office"]["confined"], false);

    let (names, report) = reached(caller, office, "");
    assert_eq!(
        names,
        if caller == Contained {
            "root helper"
        } else {
            "helper"
        },
        "{caller:?}"
    );
    assert_eq!(report["office"]["confined"], true);
    let held = report["office"]["protections"].as_array().unwrap();
    assert_eq!(held.contains(&"ordinary-user".into()), caller != Contained);
}

#[test]
#[ignore = "needs LibreOffice with Python, Landlock, and root"]
fn with_office_a_component_reaches_no_canary() {
    for caller in [Root, User] {
        assert_confines(caller, &OFFICE.to_string());
    }
}

#[test]
#[ignore = "needs Python, Landlock, and root"]
fn with_tools_no_canary_is_reached_in_a_container_and_the_network_is_a_bound_of_its_own() {
    assert_confines(Contained, "office");
    assert_eq!(
        reached(User, "office", "--allow-network").0,
        "tcp udp-32 helper"
    );
    assert_eq!(
        reached(User, "office", "--unconfined").0,
        format!("{FILES_AND_SOCKETS} helper")
    );
}

fn with_office_that_runs(script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().replace(MANIFEST, "configuration-data", "executable"),
    );
    sandbox.stand_in_office(
        &format!("[ ! -d extensions/a ] || ( cd $HOME; {script} )"),
        "",
    );
    sandbox
}

#[test]
#[ignore = "needs Python, Landlock, and root"]
fn with_tools_processes_memory_and_files_are_capped() {
    let python = |code: &str| format!("python3 -c '{code}'");
    #[rustfmt::skip]
    let table = [
        ("for _ in $(seq 1100); do sleep 60 & done; sleep 1".into(), "had more than 1024 processes"),
        (python("import os, time; os.fork(); held = b\"x\" * (2100 << 20); time.sleep(5)"), "used more than 4 GiB"),
        ("truncate -s 600M a b".into(), "wrote more than 1 GiB"),
        ("exec 8>a 9>b; rm a b; truncate -s 600M /dev/fd/8 /dev/fd/9; sleep 1".into(), "wrote more than 1 GiB"),
        (python("import os; open(\"a\", \"w\"); open(\"b\", \"w\"); [os.link(\"ab\"[n % 2], str(n)) for n in range(100_001)]"), "made more than 100000 files"),
    ];
    for (script, words) in table {
        let sandbox = with_office_that_runs(&script);
        User.run(
            &sandbox,
            "oxtpack verify a.oxt --office office --unconfined",
        )
        .exits(0);
        for caller in [Root, User] {
            caller
                .run(&sandbox, "oxtpack verify a.oxt --office office")
                .exits(1)
                .says(words);
        }
    }
}

/// The ids of the processes that have this among their arguments.
fn running(mark: &str) -> Vec<String> {
    let has_mark = |id: &String| {
        fs::read_to_string(format!("/proc/{id}/cmdline"))
            .is_ok_and(|line| line == format!("sleep\0{mark}\0"))
    };
    let ids = fs::read_dir("/proc").unwrap().flatten();
    ids.map(|it| it.file_name().to_string_lossy().into())
        .filter(has_mark)
        .collect()
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..600).any(|_| {
        holds() || {
            std::thread::sleep(std::time::Duration::from_millis(100));
            false
        }
    })
}

#[test]
#[ignore = "needs Landlock, and root"]
fn with_tools_nothing_outlives_it_even_if_it_is_killed() {
    let mark = format!("600.{}", std::process::id());
    let litter = format!(
        "mkdir -p closed/deep; touch closed/deep/file; chmod 0 closed/deep closed; (setsid sleep {mark} &); sleep 0.5"
    );
    let verify = "oxtpack verify a.oxt --office office";
    for caller in [Root, User, Contained] {
        let sandbox = with_office_that_runs(&litter);
        caller
            .run(&sandbox, &format!("{verify} --unconfined"))
            .exits(0);
        assert!(eventually(|| running(&mark).len() == 1));
        sandbox.ok(&format!("kill {}", running(&mark)[0]));
        caller.run(&sandbox, verify).exits(0);
        assert_eq!(sandbox.list("tmp"), [""; 0]);
        assert!(eventually(|| running(&mark).is_empty()));

        let sandbox = with_office_that_runs(&format!("{litter}; touch ready; sleep {mark}"));
        let killed = format!(
            "{verify} & until test -e tmp/*/office-0/home/ready; do kill -0 $! || exit; sleep 0.05; done; kill -KILL $!"
        );
        caller.run(&sandbox, &killed).exits(0);
        assert!(eventually(
            || running(&mark).is_empty() && sandbox.list("tmp").is_empty()
        ));
    }
}

#[test]
#[ignore = "needs strace, Landlock, and root"]
fn with_tools_without_landlock_verify_refuses_and_status_goes_on() {
    let sandbox = with_office_that_runs("true");
    sandbox.mkdir("office/share/extensions");
    let old = "strace -f -o /dev/null -e trace=landlock_create_ruleset -e inject=landlock_create_ruleset:error=ENOSYS oxtpack";
    let refused = sandbox.run(&format!("{old} verify a.oxt --office office"));
    refused.exits(2).says("no Landlock").says("--unconfined");
    for command in ["verify a.oxt --unconfined", "status --start"] {
        let said = sandbox.ok(&format!("{old} {command} --office office"));
        assert_contains(
            &said,
            "The office was not confined. Only these protections held: network.",
        );
    }
    assert_contains(
        &sandbox.ok("oxtpack status --start --office office"),
        "The office was confined.",
    );
}

#[test]
#[ignore = "needs LibreOffice, and root"]
fn with_office_a_private_umask_and_temporary_folder_are_no_obstacle() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().python("x").library("L"));
    let run = sandbox.run(&format!(
        "umask 077; mkdir tmp; TMPDIR=tmp oxtpack verify a.oxt --office {OFFICE} --deny warnings"
    ));
    assert_contains(&run.exits(0).stdout, "ordinary-user");
}
