//! Each call that changes a file system fails, or is the last before a kill, in turn.

use rayon::prelude::*;

use crate::support::*;

pub const KILL: &str = "signal=KILL";
const FAIL: &str = "error=EIO";
/// As on Windows, and on file systems that cannot exchange two names.
const NO_EXCHANGE: &str = "-e inject=renameat2:error=EINVAL";
/// As on a disk that is full.
const NO_ROOM: &str = "-e inject=mkdir:error=ENOSPC";

const CALLS: [&str; 11] = [
    "mkdir",
    "chmod",
    "write",
    "fsync",
    "linkat",
    "rename",
    "renameat2",
    "unlink",
    "unlinkat",
    "rmdir",
    "utimensat",
];

/// Runs a command once for each call that it makes, with a fault in that call, and lets `inspect`
/// look at what is left. `setup` puts everything back each time. `always` is more options of strace.
pub fn at_every_step(
    sandbox: &Sandbox,
    setup: &str,
    fault: &str,
    always: &str,
    command: &str,
    inspect: impl Fn(&Run),
) {
    // Behind the filter, which spares the other calls a stop, strace sends no signal.
    let filter = if fault == KILL { "" } else { "--seccomp-bpf" };
    let strace = format!("strace -f -o trace {filter} -e trace={}", CALLS.join(","));
    let mut faults = 0;
    for call in CALLS
        .iter()
        .filter(|call| !always.contains(&format!("={call}:")))
    {
        for nth in 1.. {
            let run = sandbox.run(&format!(
                "{setup}; exec {strace} {always} -e inject={call}:{fault}:when={nth} {command}"
            ));
            let is_hit = |line: &str| {
                line.contains("killed by SIGKILL")
                    || (line.contains("EIO") && line.contains("(INJECTED)"))
            };
            if !sandbox.read("trace").lines().any(is_hit) {
                run.exits(0);
                break;
            }
            inspect(&run);
            faults += 1;
        }
    }
    assert!(faults >= 5);
}

/// A command that takes the folder `site` from the state `old` to the state `new`.
pub struct Scene {
    pub sandbox: Sandbox,
    pub command: String,
    /// Takes the lock on `site`, and asks for no change.
    idle: &'static str,
}

pub const RESET: &str = "rm -rf site; cp -a old site";

impl Scene {
    /// `a` is upgraded, `b` is added, `c` goes, and `d` moves to another directory.
    fn new(arguments: &str) -> Self {
        let sandbox = Sandbox::new();
        for name in ["a", "c", "d"] {
            sandbox.add(
                &format!("1/{name}.oxt"),
                &Oxt::new(name, "1").file("gone/run", "#!"),
            );
        }
        for name in ["a", "b", "d"] {
            sandbox.add(&format!("2/{name}.oxt"), &Oxt::new(name, "2"));
        }
        sandbox.write(
            "oxtpack.toml",
            "[[extension]]\nsource = '2'\n[[extension]]\nsource = '2/d.oxt'\ndirectory = 'moved'",
        );
        let command = format!("oxtpack {arguments}");
        sandbox.ok(&format!(
            "oxtpack build 1 {RELEASE} --out old; {RESET}; {command}; mv site new"
        ));
        Self {
            sandbox,
            command,
            idle: "oxtpack remove absent --office site",
        }
    }

    pub fn install() -> Self {
        Self::new("install --office site --jobs 1")
    }

    pub fn remove() -> Self {
        Self::new("remove a c --office site")
    }

    pub fn build() -> Self {
        Self::new(&format!("build {RELEASE} --out site --jobs 1"))
    }

    /// The target `tree` has been built before, and `fresh` is new.
    fn build_targets() -> Self {
        let mut scene = Self::build();
        let first = "[package]\nname = 'set'\nversion = '1'\n[targets.tree]\nformats = ['dir']\n";
        scene.sandbox.write("1.toml", first);
        let second = format!("{first}[targets.fresh]\nformats = ['tar']");
        scene.sandbox.write("2.toml", second);
        scene.command = "oxtpack build 2/a.oxt --config 2.toml --out site --jobs 1".into();
        scene.sandbox.ok(&format!(
            "rm -r old new; oxtpack build 1/a.oxt 1/c.oxt --config 1.toml --out old
            {RESET}; {}; mv site new",
            scene.command
        ));
        scene
    }

    pub fn is_in_state(&self, state: &str) -> bool {
        self.sandbox.snapshot("site") == self.sandbox.snapshot(state)
    }

    #[track_caller]
    pub fn assert_state(&self, state: &str, run: &Run) {
        assert_eq!(
            self.sandbox.snapshot("site"),
            self.sandbox.snapshot(state),
            "{run:?}"
        );
    }

    fn settle(&self) {
        self.sandbox.run(self.idle).exits(1).says("not-installed");
    }

    pub fn survives_each_failure(&self, setup: &str, always: &str) {
        at_every_step(&self.sandbox, setup, FAIL, always, &self.command, |run| {
            if run.status == Some(0) {
                return self.assert_state("new", run);
            }
            assert_eq!(run.status, Some(2), "{run:?}");
            self.assert_state("old", run);
        });
    }

    pub fn survives_each_kill(&self, setup: &str, always: &str) {
        at_every_step(&self.sandbox, setup, KILL, always, &self.command, |run| {
            self.assert_no_identifier_twice();
            self.settle();
            if !self.is_in_state("old") {
                self.assert_state("new", run);
            }
        });
    }

    /// An office that started now would restart endlessly otherwise.
    fn assert_no_identifier_twice(&self) {
        let twice = self.sandbox.ok(
            "find site/share/extensions -maxdepth 2 -name description.xml | xargs -r grep -h '<identifier' | sort | uniq -d",
        );
        assert_eq!(twice, "");
    }
}

const RELEASE: &str = "--name set --version 1 --split --format dir,tar,deb";

fn each_scene(work: impl Fn(Scene, &str) + Sync) {
    let scenes = [
        (Scene::install(), ""),
        (Scene::install(), NO_EXCHANGE),
        (Scene::build(), ""),
        (Scene::build(), NO_EXCHANGE),
        (Scene::build_targets(), ""),
        (Scene::remove(), ""),
        (Scene::remove(), NO_ROOM),
    ];
    scenes
        .into_par_iter()
        .for_each(|(scene, always)| work(scene, always));
}

#[test]
#[ignore = "needs strace"]
fn with_tools_after_any_failure_all_is_old_and_after_success_all_is_new() {
    each_scene(|scene, always| scene.survives_each_failure(RESET, always));
}

#[test]
#[ignore = "needs strace"]
fn with_tools_after_any_kill_the_next_run_makes_all_old_or_all_new() {
    each_scene(|scene, always| scene.survives_each_kill(RESET, always));
}

#[test]
#[ignore = "needs strace"]
fn with_tools_an_extension_that_is_replaced_is_never_missing_or_mixed() {
    let scene = Scene::install();
    let a = |root: &str| {
        scene
            .sandbox
            .snapshot(&format!("{root}/share/extensions/a"))
    };
    at_every_step(&scene.sandbox, RESET, KILL, "", &scene.command, |_| {
        assert!([a("old"), a("new")].contains(&a("site")));
    });
}

/// The run is killed just before its journal goes, so the next has every step to undo.
#[test]
#[ignore = "needs strace"]
fn with_tools_an_undo_that_is_killed_or_fails_is_taken_up_again() {
    let scene = Scene::install();
    let sandbox = &scene.sandbox;
    let last = format!(
        "strace -f -o trace -e inject=unlink:signal=KILL:when=1 {}",
        scene.command
    );
    sandbox.ok(&format!("{RESET}; {last} || mv site half"));
    let status = sandbox.json(0, "status --office half");
    assert_eq!(findings(&status), ["warning unfinished-change"]);

    let setup = "rm -rf site; cp -a half site";
    let again = "oxtpack install 1 --office site --jobs 1";
    for (fault, always) in [(KILL, ""), (KILL, NO_EXCHANGE), (FAIL, "")] {
        at_every_step(sandbox, setup, fault, always, again, |run| {
            scene.settle();
            scene.assert_state("old", run);
        });
    }
}

#[test]
#[ignore = "needs strace"]
fn with_tools_a_failure_that_also_stops_the_undo_says_so_and_loses_nothing() {
    let scene = Scene::install();
    let lasting = format!("{NO_EXCHANGE} -e inject=rename:error=ENOSPC:when=4+");
    let run = scene.sandbox.run(&format!(
        "{RESET}; strace -f -o trace {lasting} {}",
        scene.command
    ));
    let failed = run
        .exits(2)
        .says("the change is half made")
        .says("puts the old files back");
    scene.settle();
    scene.assert_state("old", &failed);
}

#[test]
#[ignore = "needs strace"]
fn with_tools_install_flushes_each_file_before_the_office_can_see_it() {
    let scene = Scene::install();
    scene.sandbox.ok(&format!(
        "{RESET}; strace -f -y -o trace -e trace=fsync,rename,renameat2,unlink {}",
        scene.command
    ));
    let trace = scene.sandbox.read("trace");
    let (before, renames) = trace.split_once("rename").unwrap();
    for path in scene
        .sandbox
        .snapshot("new/share/extensions")
        .0
        .keys()
        .filter(|path| !path.starts_with('c'))
    {
        assert_contains(before, &format!("/new/{path}>)"));
    }
    assert_contains(before, "/journal.json>)");
    let (_, after_the_last) = renames.rsplit_once("rename").unwrap();
    assert_contains(
        after_the_last.split_once("unlink(").unwrap().0,
        "/share/extensions>)",
    );
}

#[test]
#[ignore = "needs strace"]
fn with_tools_a_build_flushes_the_new_before_it_replaces_the_old_and_only_then() {
    let scene = Scene::build();
    let traced = |setup: &str| {
        let strace = "strace -f -y -o trace -e trace=fsync,rename,renameat2,unlink";
        (scene.sandbox).ok(&format!("{setup}; {strace} {}", scene.command));
        scene.sandbox.read("trace")
    };
    let trace = traced(RESET);
    let (before, renames) = trace.split_once("rename").unwrap();
    for (path, (_, content)) in scene.sandbox.snapshot("site").0 {
        let staged = path.trim_start_matches("share/extensions/");
        if content.is_some() {
            assert_contains(before, &format!("/new/{staged}>)"));
        }
    }
    assert_contains(before, "/journal.json>)");
    let (_, after_the_last) = renames.rsplit_once("rename").unwrap();
    assert_contains(after_the_last.split_once("unlink(").unwrap().0, "/site>)");

    assert!(!traced("rm -r site; mkdir site; touch site/notes").contains("fsync("));
}
