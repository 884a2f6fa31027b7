//! Real overlays, mount points and full disks, and files that another user owns.

use super::injected::Scene;
use crate::support::*;

/// What is mounted at this path of a sandbox is unmounted when this is dropped.
struct Mounted<'a>(&'a Sandbox, &'a str);

impl Drop for Mounted<'_> {
    fn drop(&mut self) {
        self.0.run(&format!("umount {}", self.1));
    }
}

/// `site` is `old`, as a container's build step sees an earlier layer.
const FRESH_OVERLAY: &str =
    "! mountpoint -q site || umount site; rm -rf upper work; mkdir -p upper work site
    mount -t overlay overlay -o lowerdir=old,upperdir=upper,workdir=work,redirect_dir=off site";

#[test]
#[ignore = "needs root, overlayfs and strace"]
fn with_tools_a_lower_layer_of_an_overlay_is_changed_wholly_or_not_at_all() {
    let build = Scene::build();
    let _mounted = Mounted(&build.sandbox, "site");
    let run = build
        .sandbox
        .run(&format!("{FRESH_OVERLAY}; {}", build.command));
    build.assert_state("new", &run.exits(0));

    for scene in [Scene::install(), Scene::remove()] {
        let _mounted = Mounted(&scene.sandbox, "site");
        scene.survives_each_failure(FRESH_OVERLAY, "");
        scene.survives_each_kill(FRESH_OVERLAY, "");
        assert!(scene.is_in_state("new"));
    }
}

#[test]
#[ignore = "needs root, a loop device and mkfs.ext4"]
fn with_tools_a_disk_that_is_full_refuses_an_upgrade_and_allows_a_removal() {
    let (install, remove) = (Scene::install(), Scene::remove());
    for (scene, status, state) in [(install, 2, "old"), (remove, 0, "new")] {
        let sandbox = &scene.sandbox;
        let _mounted = Mounted(sandbox, "disk");
        sandbox.ok(
            "truncate -s 4M image; mkfs.ext4 -q -m 0 image; mkdir disk; mount -o loop image disk
             cp -a old disk/site; ln -s disk/site site; mkdir disk/filler; sync -f disk
             ! cat /dev/zero >disk/filler/large; sync -f disk
             n=0; while mkdir disk/filler/$n; do n=$((n + 1)); done",
        );
        scene.assert_state(state, &sandbox.run(&scene.command).exits(status));
    }
}

#[test]
#[ignore = "needs root"]
fn with_tools_a_tree_is_built_into_a_mount_point_which_keeps_its_owner_and_mode() {
    let sandbox = Sandbox::new();
    let _mounted = Mounted(&sandbox, "dist/share/extensions");
    sandbox.ok("mkdir -p dist/share/extensions; mount -t tmpfs -o uid=7,mode=2775 none dist/share/extensions");
    for version in ["1", "2"] {
        sandbox.add("a.oxt", &Oxt::new("a", version));
        sandbox.ok("oxtpack build a.oxt");
    }
    assert_eq!(
        sandbox.list("dist/share/extensions"),
        ["a", "a.oxtpack.json"]
    );
    assert_contains(
        &sandbox.read("dist/share/extensions/a/description.xml"),
        "\"2\"",
    );
    assert_eq!(
        sandbox.ok("stat -c '%u %a' dist/share/extensions"),
        "7 2775\n"
    );
}

#[test]
#[ignore = "needs root, and setpriv from util-linux"]
fn with_tools_an_old_file_that_cannot_be_deleted_is_named_and_stops_no_later_run() {
    let sandbox = Sandbox::new();
    for version in ["1", "2", "3"] {
        sandbox.add(&format!("a-{version}.oxt"), &Oxt::new("a", version));
    }
    sandbox.ok(&format!(
        "cp {OXTPACK} program; mkdir office; oxtpack install a-1.oxt --office office
         cd office/share/extensions/a; mkdir read-only; touch read-only/x; chmod 555 read-only; cd -
         chown -R 65534 office; chmod a+rX . *"
    ));
    sandbox.write("office/share/extensions/a/__pycache__/a.pyc", "");
    let as_nobody = |arguments| {
        let user = "setpriv --reuid 65534 --regid 65534 --clear-groups";
        sandbox
            .run(&format!("{user} ./program {arguments} --office office"))
            .exits(0)
    };
    for arguments in [
        "install a-2.oxt --deny warnings",
        "install a-3.oxt",
        "remove a",
    ] {
        as_nobody(arguments).says("warning[leftover]: cannot delete office/share/extensions/.oxtpack-staging/left-1/a/__pycache__/a.pyc");
    }
    assert_eq!(sandbox.ok("find office -type f | wc -l"), "1\n");
    sandbox.ok("oxtpack install a-1.oxt --office office");
    assert_eq!(
        sandbox.list("office/share/extensions"),
        ["a", "a.oxtpack.json"]
    );
}
