//! The start-up check.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Stdio;

use oxtpack::sync::{self, Changes};
use serde_json::{Value, json};

use crate::support::*;

const SYNC: &str = "sync --office office --state state";
const FOLDER: &str = "office/share/extensions";

fn add(sandbox: &Sandbox, directory: &str, name: &str, version: &str) {
    sandbox.add(&format!("{FOLDER}/{directory}/"), &Oxt::new(name, version));
}

/// Each change, as a sign, a directory and a version.
pub fn changes(result: &Value) -> Vec<String> {
    let signed = |sign, list| {
        fields(&result[list], &["directory", "version"])
            .into_iter()
            .map(move |it| format!("{sign}{it}"))
    };
    signed("-", "removed").chain(signed("+", "added")).collect()
}

fn synced(sandbox: &Sandbox) -> Vec<String> {
    changes(&sandbox.json(0, SYNC))
}

fn with_one_extension() -> Sandbox {
    let sandbox = Sandbox::new();
    add(&sandbox, "a", "a", "1");
    assert_eq!(synced(&sandbox), ["+a 1"]);
    sandbox
}

#[test]
fn reports_a_change_once_and_then_takes_the_fast_path() {
    let sandbox = Sandbox::new();
    add(&sandbox, "a", "a", "1");
    sandbox.write(&format!("{FOLDER}/plain file"), "");
    let added = json!([{"directory": "a", "identifier": "org.example.a", "version": "1"}]);
    let expected = json!({"schema": 1, "scanned": true, "restart": true, "added": added, "removed": [], "warnings": []});
    assert_eq!(sandbox.json(0, &format!("{SYNC} --dry-run")), expected);
    assert!(!sandbox.exists("state"));
    assert_eq!(sandbox.json(0, SYNC), expected);
    let unchanged = json!({"schema": 1, "scanned": false, "restart": false, "added": [], "removed": [], "warnings": []});
    assert_eq!(sandbox.json(0, SYNC), unchanged);

    // An edit in place leaves the folder's times alone, and one with a receipt is not watched.
    sandbox.write(&format!("{FOLDER}/a.oxtpack.json"), "");
    assert_eq!(synced(&sandbox), [""; 0]);
    add(&sandbox, "a", "a", "1.0");
    assert_eq!(sandbox.json(0, SYNC), unchanged);
    assert_eq!(
        changes(&sandbox.json(0, &format!("{SYNC} --force"))),
        ["-a 1", "+a 1.0"]
    );
}

/// Each check waits for the clock to tick, so the sequences run at once.
#[test]
fn any_sequence_of_changes_without_a_pause_is_reported_exactly() {
    std::thread::scope(|scope| {
        for seed in 0..8 {
            scope.spawn(move || change_and_compare(seed));
        }
    });
}

fn change_and_compare(seed: u64) {
    let sandbox = Sandbox::new();
    sandbox.mkdir(FOLDER);
    let path = |directory: &str| sandbox.path(&format!("{FOLDER}/{directory}"));
    let mut random = fastrand::Rng::with_seed(seed);
    let mut truth = BTreeMap::new();
    let mut reported = BTreeSet::new();
    for step in 0..32 {
        for _ in 0..random.usize(..3) {
            let [directory, other] = [(); 2].map(|()| format!("d{}", random.u8(..8)));
            match (truth.remove(&directory), random.u8(..3)) {
                (Some(old), 0) if !truth.contains_key(&other) => {
                    fs::rename(path(&directory), path(&other)).unwrap();
                    truth.insert(other, old);
                }
                (Some(_), 1) => fs::remove_dir_all(path(&directory)).unwrap(),
                _ => {
                    let (name, version) =
                        (format!("{directory}.{}", random.u8(..2)), step.to_string());
                    add(&sandbox, &directory, &name, &version);
                    truth.insert(directory, format!("org.example.{name} {version}"));
                }
            }
        }
        let pending = sync::detect(
            &sandbox.path("office"),
            &sandbox.path("state"),
            &Default::default(),
        );
        let Changes {
            added,
            removed,
            restart,
            ..
        } = pending.unwrap().commit().unwrap();
        let now = BTreeSet::from_iter(
            truth
                .iter()
                .map(|(directory, rest)| format!("{directory} {rest}")),
        );
        let set = |list: Vec<sync::Extension>| {
            BTreeSet::from_iter(
                list.iter()
                    .map(|it| format!("{} {} {}", it.directory, it.identifier, it.version)),
            )
        };
        assert_eq!(
            (set(added), set(removed), restart),
            (&now - &reported, &reported - &now, now != reported),
            "seed {seed}, step {step}"
        );
        reported = now;
    }
}

#[test]
fn no_mtime_hides_a_change() {
    let sandbox = with_one_extension();
    for (directory, time) in [
        ("same", "-r before"),
        ("past", "-d 2001-01-01"),
        ("future", "-d 2099-01-01"),
        ("present", ""),
    ] {
        sandbox.ok(&format!("touch -r {FOLDER} before"));
        add(&sandbox, directory, directory, "1");
        sandbox.ok(&format!("touch {time} {FOLDER}"));
        assert_eq!(synced(&sandbox), [format!("+{directory} 1")]);
        assert_eq!(sandbox.json(0, SYNC)["scanned"], false);
    }
}

#[test]
fn an_upgrade_in_place_from_our_tar_is_noticed() {
    let sandbox = Sandbox::new();
    sandbox.mkdir("office");
    for (version, expected) in [("1", &["+a 1"][..]), ("2", &["-a 1", "+a 2"])] {
        sandbox.add("a.oxt", &Oxt::new("a", version));
        sandbox.ok(&format!(
            "oxtpack build a.oxt; tar xzf dist/a-{version}.tar.gz -C office"
        ));
        assert_eq!(synced(&sandbox), expected);
    }
}

#[test]
fn another_packagers_upgrade_in_place_is_noticed() {
    let sandbox = with_one_extension();
    let description = format!("{FOLDER}/a/{DESCRIPTION}");
    // As dpkg and rpm do it, here even with the same size and time.
    sandbox.ok(&format!(
        "sed 's/\"1\"/\"2\"/' {description} >new; touch -r {description} new; mv new {description}"
    ));
    assert_eq!(synced(&sandbox), ["-a 1", "+a 2"]);
    assert_eq!(sandbox.json(0, SYNC)["scanned"], false);

    // A stamp of 0.1.0 watches no sound directory, so it must not be believed.
    let mut stamp: Value = serde_json::from_str(&sandbox.read("state/lastsynchronized")).unwrap();
    stamp
        .as_object_mut()
        .unwrap()
        .remove("directories")
        .unwrap();
    stamp["unfinished"] = json!([]);
    sandbox.write("state/lastsynchronized", stamp.to_string());
    add(&sandbox, "a", "a", "3");
    let result = sandbox.json(0, SYNC);
    assert_eq!(changes(&result), ["-a 2", "+a 3"]);
    assert_eq!(result["warnings"], json!([]));
}

#[test]
fn an_extension_is_removed_once_only_litter_is_left() {
    for (oxt, expected) in [
        (Oxt::new("a", "1"), "a 1"),
        (Oxt::sound().without(DESCRIPTION), "a "),
    ] {
        let sandbox = Sandbox::new();
        let oxt = oxt.file("pythonpath/a/__pycache__/b.pyc", "");
        sandbox.add(&format!("{FOLDER}/a/"), &oxt);
        assert_eq!(synced(&sandbox), [format!("+{expected}")]);
        sandbox.ok(&format!("cd {FOLDER}/a; rm -rf META-INF *.x*"));
        let result = sandbox.json(0, SYNC);
        assert_eq!(changes(&result), [format!("-{expected}")]);
        assert_eq!(result["warnings"], json!([]));
        assert_eq!(sandbox.json(0, SYNC)["scanned"], false);
        sandbox.add(&format!("{FOLDER}/a/"), &oxt);
        assert_eq!(synced(&sandbox), [format!("+{expected}")]);
    }
}

#[test]
fn a_folder_that_is_no_office_is_refused_and_the_state_is_kept() {
    let sandbox = with_one_extension();
    sandbox.write("documents/letter.odt", "");
    let before = sandbox.snapshot("");
    for state in ["state", "state --force", "new"] {
        let run = sandbox.run(&format!("oxtpack sync --office documents --state {state}"));
        run.exits(2).says("documents is no office");
    }
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn a_broken_extension_is_reported_and_seen_once_it_is_mended() {
    let sandbox = with_one_extension();
    sandbox.write(&format!("{FOLDER}/a/description.xml"), "<description");
    sandbox.mkdir(&format!("{FOLDER}/half"));
    sandbox.ok(&format!("ln -s loop {FOLDER}/loop"));
    sandbox.add(
        &format!("{FOLDER}/legacy/"),
        &Oxt::sound().without(DESCRIPTION),
    );
    let run = sandbox
        .run(&format!("oxtpack {SYNC}"))
        .exits(0)
        .says("a is broken: description.xml:1")
        .says("half is broken")
        .says("loop is broken");
    assert_eq!(
        run.stdout,
        "  added  legacy  org.openoffice.legacy.legacy\nThe office must restart.\n"
    );
    assert_eq!(sandbox.json(0, SYNC)["scanned"], false);

    add(&sandbox, "half", "half", "1");
    assert_eq!(synced(&sandbox), ["+half 1"]);
}

#[test]
fn a_missing_folder_is_empty_and_an_unreadable_one_is_an_error() {
    let sandbox = with_one_extension();
    for obstacle in ["touch", "ln -s unmounted"] {
        sandbox.ok(&format!("rm -rf {FOLDER}; {obstacle} {FOLDER}"));
        sandbox
            .run(&format!("oxtpack {SYNC}"))
            .exits(2)
            .says("cannot read office/share/extensions");
    }
    sandbox.ok("rm -r office/share");
    sandbox.write("office/program/soffice.bin", "");
    assert_eq!(synced(&sandbox), ["-a 1"]);
    sandbox
        .run(&format!("rm -r office/program; oxtpack {SYNC}"))
        .exits(2)
        .says("office is no office");
    sandbox
        .run(&format!("rmdir office; oxtpack {SYNC}"))
        .exits(2)
        .says("cannot read office");
}

#[test]
fn a_damaged_state_is_rebuilt_and_a_newer_one_is_left_alone() {
    for (file, expected) in [
        ("extensions.json", &["+a 1"][..]),
        ("lastsynchronized", &[]),
    ] {
        let sandbox = with_one_extension();
        sandbox.write(&format!("state/{file}"), "{\"format\": 1, \"exten");
        let result = sandbox.json(0, SYNC);
        assert_contains(result["warnings"][0].as_str().unwrap(), "is damaged");
        assert_eq!(changes(&result), expected);
        assert_eq!(sandbox.json(0, SYNC)["scanned"], false);

        sandbox.write(&format!("state/{file}"), "{\"format\": 2, \"other\": true}");
        let before = sandbox.snapshot("state");
        sandbox
            .run(&format!("oxtpack {SYNC} --force"))
            .exits(2)
            .says("upgrade oxtpack");
        sandbox.run(&format!("oxtpack {SYNC}")).exits(2);
        assert_eq!(sandbox.snapshot("state"), before);
    }
}

/// Promised to users: this state must open in every later release.
#[test]
fn a_state_of_format_1_opens() {
    let sandbox = Sandbox::new();
    add(&sandbox, "a", "a", "2");
    let old = r#"{"directory": "a", "identifier": "org.example.a", "version": "1"}"#;
    sandbox.write(
        "state/extensions.json",
        format!(r#"{{"format": 1, "extensions": [{old}]}}"#),
    );
    let stamp =
        r#"{"format": 1, "folder": null, "settled": true, "database": null, "unfinished": []}"#;
    sandbox.write("state/lastsynchronized", stamp);
    let result = sandbox.json(0, SYNC);
    assert_eq!(
        (changes(&result), &result["warnings"]),
        (vec!["-a 1".into(), "+a 2".into()], &json!([]))
    );
}

#[test]
fn the_state_is_never_put_into_a_profile() {
    let sandbox = with_one_extension();
    sandbox.write("profile/user/registrymodifications.xcu", "");
    let before = sandbox.snapshot("");
    for state in [
        "profile",
        "profile/user/extensions/bundled",
        "office/share/extensions/state",
    ] {
        sandbox
            .run(&format!("oxtpack sync --office office --state {state}"))
            .exits(2)
            .says("a folder of its own");
    }
    assert_eq!(sandbox.snapshot(""), before);
}

#[test]
fn of_many_syncs_at_once_exactly_one_reports_the_change() {
    let sandbox = with_one_extension();
    add(&sandbox, "b", "b", "1");
    let start = |_| {
        sandbox
            .command(&format!("oxtpack {SYNC} --json"))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let running = Vec::from_iter((0..8).map(start));
    let outputs = running
        .into_iter()
        .map(|child| Run::of(SYNC, child.wait_with_output().unwrap()).exits(0));
    let reported = outputs.flat_map(|run| changes(&run.json()));
    assert_eq!(Vec::from_iter(reported), ["+b 1"]);
}

#[test]
fn a_change_that_could_not_be_printed_is_not_lost() {
    let sandbox = with_one_extension();
    add(&sandbox, "b", "b", "1");
    sandbox
        .run(&format!("oxtpack {SYNC} >/dev/full"))
        .exits(2)
        .says("not stored");
    assert_eq!(synced(&sandbox), ["+b 1"]);
}

#[test]
#[ignore = "needs strace"]
fn with_tools_the_fast_path_makes_the_same_few_calls_for_5_extensions_and_for_5000() {
    let calls = |count, foreign| {
        let sandbox = Sandbox::new();
        for index in 0..count {
            sandbox.write(
                &format!("{FOLDER}/{index}/{DESCRIPTION}"),
                Oxt::new(&index.to_string(), "1").text(DESCRIPTION),
            );
            if index >= foreign {
                sandbox.write(&format!("{FOLDER}/{index}.oxtpack.json"), "");
            }
        }
        assert_eq!(synced(&sandbox).len(), count);
        sandbox.ok(&format!("strace -o trace oxtpack {SYNC}"));
        let trace = sandbox.read("trace");
        let ours = trace
            .lines()
            .skip_while(|line| !line.contains("lastsynchronized"));
        let ours = ours.take_while(|line| !line.contains("Nothing changed"));
        Vec::from_iter(ours.map(|line| line.split('(').next().unwrap().to_owned()))
    };
    let (few, many) = (calls(5, 0), calls(5000, 0));
    assert_eq!(few, many);
    // One more for each that has no receipt.
    assert_eq!(calls(50, 20).len(), few.len() + 20);
    assert!(
        (3..=12).contains(&few.len()) && !few.iter().any(|call| call.contains("getdents")),
        "{few:?}"
    );
}
