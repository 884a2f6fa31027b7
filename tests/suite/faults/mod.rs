//! Kills, full disks and other accidents leave the earlier output whole.

mod file_systems;
mod injected;

use std::fs::File;
use std::process::Stdio;

use crate::support::*;

const BUILD: &str = "oxtpack build in --name set --version 1 --format dir,tar,rpm,deb";

fn release(sandbox: &Sandbox, version: u64) {
    let content = prose(&mut fastrand::Rng::with_seed(version), 300_000);
    sandbox.add(
        "in/a.oxt",
        &Oxt::new("a", &version.to_string()).file("large", content),
    );
}

/// Release 1 is in `dist`, and release 2 is the input.
fn ready_for_release_2() -> (Sandbox, Snapshot) {
    let sandbox = Sandbox::new();
    release(&sandbox, 1);
    sandbox.ok(BUILD);
    release(&sandbox, 2);
    let before = sandbox.snapshot("dist");
    (sandbox, before)
}

#[test]
fn a_full_disk() {
    let (sandbox, before) = ready_for_release_2();
    for format in [
        "dir",
        "tar",
        "rpm",
        "deb",
        "tar --compression zstd",
        "tar --compression xz",
    ] {
        let run = sandbox.run(&format!(
            "ulimit -f 40; oxtpack build in --name set --version 1 --format {format}"
        ));
        run.exits(2).says("cannot write").says("free some space");
        assert_eq!(sandbox.snapshot("dist"), before);
    }
    sandbox
        .run("ulimit -f 40; oxtpack install in --office dist")
        .exits(2)
        .says("free some space");
    assert_eq!(sandbox.snapshot("dist"), before);
}

#[test]
#[ignore = "needs root, and setpriv from util-linux"]
fn with_tools_a_target_that_may_not_be_written_or_read() {
    let (sandbox, before) = ready_for_release_2();
    sandbox.ok(&format!(
        "cp {OXTPACK} program; chmod -R a+rX .; mkdir -m 777 state"
    ));
    let as_nobody = |arguments| {
        sandbox.run(&format!(
            "setpriv --reuid 65534 --regid 65534 --clear-groups ./program {arguments}"
        ))
    };
    for arguments in [
        "build in",
        "install in --office dist",
        "remove a --office dist",
    ] {
        as_nobody(arguments)
            .exits(2)
            .says("cannot write to dist")
            .says("a user who has access");
    }
    assert_eq!(sandbox.snapshot("dist"), before);
    as_nobody("sync --office dist --state state").exits(0);
    sandbox.ok("chmod 700 dist/share/extensions");
    as_nobody("sync --office dist --state state")
        .exits(2)
        .says("cannot read dist/share/extensions");
}

#[test]
fn a_closed_pipe_changes_nothing_about_the_outcome() {
    let (sandbox, before) = ready_for_release_2();
    sandbox.write("bad.oxt", "");
    for (script, status) in [
        (BUILD, 0),
        ("oxtpack check bad.oxt", 1),
        ("oxtpack completions zsh", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(script);
        assert_eq!(
            command
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .status()
                .unwrap()
                .code(),
            Some(status)
        );
    }
    assert_ne!(sandbox.snapshot("dist"), before);
}

#[test]
fn a_summary_that_cannot_be_printed_fails_only_a_command_that_changed_nothing() {
    let (sandbox, before) = ready_for_release_2();
    sandbox
        .run("oxtpack check in >/dev/full")
        .exits(2)
        .says("cannot print");
    sandbox
        .run(&format!("{BUILD} >/dev/full"))
        .exits(0)
        .says("the work is done, but cannot print");
    assert_ne!(sandbox.snapshot("dist"), before);
}

#[test]
fn two_builds_into_one_folder_take_turns() {
    let sandbox = Sandbox::new();
    let build =
        |index, out| format!("oxtpack build {index}.oxt --name set --version 1 --out {out}");
    for index in 0..6 {
        sandbox.add(&format!("{index}.oxt"), &Oxt::new(&index.to_string(), "1"));
        sandbox.ok(&build(index, format!("alone-{index}")));
    }
    let start = |index| {
        sandbox
            .command(&build(index, "dist".into()))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut child in Vec::from_iter((0..6).map(start)) {
        assert!(child.wait().unwrap().success());
    }
    assert!(
        (0..6).any(|index| sandbox.snapshot("dist") == sandbox.snapshot(&format!("alone-{index}")))
    );
}

#[test]
fn an_input_that_changes_after_it_was_checked() {
    use oxtpack::Format::{Dir, Msi, Tar};
    for format in [Dir, Tar, Msi] {
        let (sandbox, before) = ready_for_release_2();
        let options = oxtpack::Options::new([sandbox.path("in")]);
        let mut what = oxtpack::BuildOptions::default();
        (what.out, what.formats) = (Some(sandbox.path("dist")), vec![format]);
        // The build reads and checks its input, and then waits for this lock.
        let lock = File::open(sandbox.path("dist")).unwrap();
        lock.lock().unwrap();
        let result = std::thread::scope(|scope| {
            let build = scope.spawn(|| oxtpack::build(&options, &what));
            let progress = &options.progress;
            while !build.is_finished()
                && (progress.total() == 0 || progress.done() < progress.total())
            {
                std::thread::yield_now();
            }
            let mut zip = std::fs::read(sandbox.path("in/a.oxt")).unwrap();
            zip[50_000] ^= 1;
            sandbox.write("in/changed", zip);
            sandbox.ok("mv in/changed in/a.oxt");
            lock.unlock().unwrap();
            build.join().unwrap()
        });
        assert!(
            matches!(result, Err(oxtpack::Error::InputChanged { .. })),
            "{result:?}"
        );
        assert_eq!(sandbox.snapshot("dist"), before);
    }
}

#[test]
fn a_link_planted_in_the_output_is_never_followed() {
    for (link, target, status) in [
        ("share", "outside", 2),
        ("share/extensions", "outside", 2),
        ("share/extensions/a", "outside", 0),
        ("share/extensions/a/META-INF", "outside", 0),
        ("share/extensions/a.oxtpack.json", "outside/precious", 2),
        ("set-1.tar.gz", "outside/precious", 0),
        ("set-1.json", "outside/precious", 0),
        (".oxtpack-staging", "outside", 0),
    ] {
        let (sandbox, _) = ready_for_release_2();
        sandbox.write("outside/precious", "");
        let outside = sandbox.snapshot("outside");
        sandbox.ok(&format!(
            "rm -rf dist/{link}; ln -s \"$PWD/{target}\" dist/{link}"
        ));
        sandbox.run(BUILD).exits(status);
        assert_eq!(sandbox.snapshot("outside"), outside, "{link}");
    }
}

#[test]
fn output_inside_an_input_is_not_packaged() {
    let sandbox = Sandbox::new();
    sandbox.add("tool/", &Oxt::sound());
    sandbox.add("set/a.oxt", &Oxt::sound().file("inner.oxt", ""));
    for (build, out) in [
        (
            "cd tool; oxtpack build . --out build/dist",
            "tool/build/dist",
        ),
        ("oxtpack build set --out set", "set"),
    ] {
        sandbox.ok(build);
        let first = sandbox.snapshot(out);
        sandbox.ok(build);
        assert_eq!(sandbox.snapshot(out), first);
    }
}

#[test]
fn an_extensions_own_dist_folder_is_not_taken_for_output() {
    let sandbox = Sandbox::new();
    sandbox.add("tool/", &Oxt::sound().file("dist/app.js", ""));
    let run = sandbox.run("cd tool; oxtpack build .");
    run.exits(2).says("would write into its input");
    sandbox.ok("mkdir office; cd tool; oxtpack install . --office ../office");
    assert!(sandbox.exists("office/share/extensions/tool/dist/app.js"));
}

#[test]
fn an_input_that_the_build_would_overwrite_is_refused() {
    let (sandbox, before) = ready_for_release_2();
    for arguments in [
        "dist/share/extensions/a",
        "dist/share/extensions/a --out dist/share/extensions/a",
    ] {
        sandbox
            .run(&format!("oxtpack build {arguments}"))
            .exits(2)
            .says("would write into its input");
    }
    assert_eq!(sandbox.snapshot("dist"), before);
}

#[test]
#[ignore = "needs strace"]
fn with_tools_a_sync_that_is_killed_loses_no_change() {
    let (sandbox, _) = ready_for_release_2();
    sandbox.ok("oxtpack sync --office dist --state old; oxtpack install in --office dist");
    let sync = "sync --office dist --state state";
    let setup = "rm -rf state; cp -a old state";
    injected::at_every_step(
        &sandbox,
        setup,
        injected::KILL,
        "",
        &format!("oxtpack {sync}"),
        |killed| {
            let next = sandbox.json(0, sync);
            let was_printed = killed.stdout.contains("removed") && killed.stdout.contains("added");
            assert!(was_printed || crate::sync::changes(&next) == ["-a 1", "+a 2"]);
            assert_eq!(next["warnings"], serde_json::json!([]));
            assert_eq!(sandbox.json(0, sync)["scanned"], false);
        },
    );
}

#[test]
fn a_planted_journal_reaches_nothing_outside_its_folder() {
    let (sandbox, _) = ready_for_release_2();
    sandbox.write("precious", "");
    sandbox.ok("cd dist; mkdir .oxtpack-staging; cd .oxtpack-staging; mkdir new old witnesses");
    let journal = |format| {
        let step = r#"{"action": "put", "place": "top", "name": "../precious"}"#;
        sandbox.write(
            "dist/.oxtpack-staging/journal.json",
            format!(r#"{{"format": {format}, "steps": [{step}]}}"#),
        );
    };
    journal(2);
    sandbox.run(BUILD).exits(2).says("upgrade oxtpack");
    journal(1);
    sandbox.ok(BUILD);
    assert!(sandbox.exists("precious") && !sandbox.exists("dist/.oxtpack-staging"));
}

#[test]
fn a_file_that_no_build_wrote_is_not_replaced() {
    let build = "oxtpack build a.oxt --name set --version 1 --format spec,wix,sbom";
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    for (earlier, name) in [
        (":", "set-1.tar.gz"),
        (":", "set-1.json"),
        ("oxtpack build a.oxt --name set --version 1", "set.spec"),
    ] {
        sandbox.ok(&format!("rm -rf dist; {earlier}"));
        sandbox.write(&format!("dist/{name}"), "{}");
        let before = sandbox.snapshot("dist");
        let run = sandbox.run(build).exits(2);
        run.says("is in the way, and oxtpack did not write it");
        assert_eq!(sandbox.snapshot("dist"), before);
    }
    // Its own are replaced, also when they are damaged or the record has dropped them.
    sandbox.ok(&format!("rm -r dist; {build}"));
    for (index, mishap) in [
        "echo >>dist/set-1.tar.gz",
        ": >dist/set-1.json; rm -r dist/share",
        "oxtpack build a.oxt --name set --version 1 --format dir",
    ]
    .into_iter()
    .enumerate()
    {
        sandbox.add("a.oxt", &Oxt::new("a", &format!("2.{index}")));
        sandbox.ok(&format!("{mishap}; {build}"));
    }
}
