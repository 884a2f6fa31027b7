//! The README, and the pages on building packages.

use serde_json::Value;

use super::{ROOT, blocks};
use crate::linux_packages::with_key;
use crate::support::*;

const EXTENSIONS: &str = "root/usr/lib/libreoffice/share/extensions";

/// Each path in a build's output, but for those inside a tree.
fn written(sandbox: &Sandbox) -> String {
    sandbox.ok("find dist -type f ! -path '*/share/*' | sort")
}

fn build_with(sandbox: &Sandbox, config: &str, flags: &str) -> Value {
    sandbox.write("oxtpack.toml", config);
    sandbox.json(0, &format!("build {flags}"))
}

#[test]
fn the_readme_shows_what_a_build_and_a_mistake_print() {
    let sandbox = Sandbox::with_vendor();
    let [build, summary, finding] = blocks("README.md#without-a-config");
    let build = format!("{} --platform linux_x86_64", build.trim());
    assert_eq!(sandbox.follow(&build).exits(0).stdout, summary);

    let misspelt = "<node oor:name='Security'><node oor:name='Scripting'>\n\
        <prop oor:name=\"MacroSecurityLevl\"><value>3</value></prop>\n</node></node>";
    let tool = Oxt::new("tool", "1.4").without("a.xcu");
    let tool = tool.replace(MANIFEST, "a.xcu", "Settings.xcu");
    sandbox.add(
        "vendor/tool.oxt",
        &tool.file("Settings.xcu", xcu("Common", misspelt)),
    );
    sandbox.follow(&build).exits(0).says(&finding);
}

#[test]
fn the_readmes_commands_build_the_example_and_ones_own_files() {
    let sandbox = Sandbox::checkout();
    let [example] = blocks("README.md#build-and-test");
    let example = example.replace("cargo run --", "oxtpack");
    sandbox.follow(&example).exits(0);
    for ending in [".deb\n", ".rpm\n", ".msi\n", ".cdx.json\n"] {
        assert_contains(&written(&sandbox), ending);
    }

    let sandbox = Sandbox::with_vendor();
    let [own] = blocks("README.md#use-it-on-your-files");
    sandbox.follow(&own).exits(0);
    assert!(sandbox.exists(&format!("{EXTENSIONS}/tool/{DESCRIPTION}")));
    assert!(sandbox.exists("oxtpack.toml"));
}

#[test]
fn the_readmes_config_packages_vendors_extensions_and_the_organisations_own() {
    let sandbox = Sandbox::with_vendor();
    sandbox.ok(&format!("cp -r '{ROOT}/examples/release/house' ."));
    let [config, files] = blocks("README.md#an-organisations-config");
    build_with(&sandbox, &config, "--deny warnings");
    assert_eq!(written(&sandbox), files);
    let audit = sandbox.ok("oxtpack audit");
    for part in ["dict-en", "tool", "MacroSecurityLevel = \"3\", locked"] {
        assert_contains(&audit, part);
    }
}

#[test]
fn the_rollouts_example_passes_its_review() {
    let [review] = blocks("docs/rollout.md#review-the-set");
    let printed = Sandbox::checkout().follow(&review).exits(0).stdout;
    for part in ["no errors, no warnings", "Security settings:"] {
        assert_contains(&printed, part);
    }
}

#[test]
fn a_check_is_for_one_office() {
    let [check] = blocks("docs/commands.md#commands");
    let run = Sandbox::with_vendor().follow(&check).exits(0);
    assert_contains(&run.stdout, "2 extensions checked: no errors, no warnings");
}

#[test]
fn a_config_begins_with_init_and_mends_an_old_extension() {
    let sandbox = Sandbox::with_vendor();
    let [init, config] = blocks("docs/config.md#config");
    sandbox.follow(&init).exits(0);
    assert!(sandbox.exists("dist/share/extensions/tool"));

    let old = Oxt::sound().without(DESCRIPTION).without(MANIFEST);
    sandbox.add("vendor/Old Tool.oxt", &old);
    let build = build_with(&sandbox, &config, "--deny warnings");
    assert_eq!(
        fields(&build["extensions"], &["directory", "identifier"]),
        [
            "old-tool org.example.oldtool",
            "dict-en org.example.dict-en"
        ]
    );
}

#[test]
fn the_tables_that_init_shows_as_comments_build() {
    let sandbox = Sandbox::with_vendor();
    sandbox.ok("oxtpack init vendor");
    let config = sandbox.read("oxtpack.toml");
    let (head, rest) = config.split_once("# Each extension").unwrap();
    let (rest, own) = rest.split_once("# With no `source`").unwrap();
    let keys = rest.split_inclusive('\n');
    let keys = String::from_iter(keys.filter_map(|line| line.strip_prefix("#   ")));
    sandbox.write("patches/tool/NOTES", "Ours");
    let config = format!("{}#{rest}{keys}", head.replace("#   ", ""));
    let build = build_with(&sandbox, &config, "");
    assert_eq!(fields(&build["artifacts"], &["format"]), ["deb", "msi"]);
    // The office for Windows has a `dict-en` of its own, so ours has another directory there.
    // The last is what `supersede` adds.
    assert_eq!(
        fields(&build["extensions"], &["version"]),
        ["2.0", "2.0", "1.4.0.0.2", "1.1.4.0.0.2"]
    );

    sandbox.ok(&format!("cp -r '{ROOT}/examples/release/house' ."));
    sandbox.write("house/terms.txt", "Acme\n");
    let own = String::from_iter(
        own.split_inclusive('\n')
            .filter_map(|it| it.strip_prefix("#   ")),
    );
    let build = build_with(&sandbox, &own, "--out own");
    assert_eq!(
        fields(&build["extensions"], &["identifier"]),
        ["org.example.house"]
    );
}

#[test]
fn formats_are_chosen_and_a_record_leads_to_the_next_release() {
    let sandbox = Sandbox::with_vendor();
    let [build, _layout] = blocks("docs/formats.md#formats");
    sandbox.follow(&build).exits(0);
    assert_eq!(
        sandbox.list("dist"),
        ["acme-2.1.json", "acme-2.1.tar.gz", "acme_2.1-1_all.deb"]
    );

    let [receipt] = blocks("docs/formats.md#receipts");
    let real = sandbox.ok("tar xOf dist/*.tar.gz share/extensions/tool.oxtpack.json");
    let [shown, mut real] = [receipt, real].map(|it| serde_json::from_str::<Value>(&it).unwrap());
    *real.get_mut("digest").unwrap() = "…".into();
    assert_eq!(shown, real);

    sandbox.add("vendor/tool.oxt", &Oxt::new("tool", "1.5"));
    let [next] = blocks("docs/upgrades.md#release-records");
    assert_contains(&sandbox.follow(&next).exits(0).stdout, "1.4 -> 1.5");
}

#[test]
#[ignore = "needs gnupg and rpm"]
fn with_tools_the_first_linux_packages_get_the_presets_names_and_a_signature() {
    let (sandbox, key) = (Sandbox::with_vendor(), with_key("ed25519"));
    sandbox.write("secret.asc", key.read("secret.asc"));
    let [build] = blocks("docs/linux.md#linux-packages");
    let build = format!("export OXTPACK_SIGN_PASSPHRASE=swordfish\n{build}");
    sandbox.follow(&build).exits(0);
    assert_contains(&written(&sandbox), "/libreoffice-acme_2.1-1_all.deb");
    let about = sandbox.ok("rpm -qpi dist/fedora/libreoffice-acme-2.1-1.*.rpm");
    assert_contains(&about, "Key ID");
}

#[test]
fn linux_packages_get_the_configs_relations() {
    let sandbox = Sandbox::with_vendor();
    let [config] = blocks("docs/linux.md#relations-to-other-packages");
    let flags = "vendor --config oxtpack.toml --format deb,spec --deny warnings";
    build_with(&sandbox, &config, flags);
    assert_contains(
        &sandbox.read("dist/acme-extensions.spec"),
        "acme-macros < 2",
    );
}

#[test]
#[ignore = "needs rpmbuild"]
fn with_tools_rpmbuild_takes_the_spec() {
    let sandbox = Sandbox::with_vendor();
    let [build] = blocks("docs/linux.md#a-spec-file");
    sandbox.follow(&build).exits(0);
    let files = sandbox.ok("rpm -qlp home/rpmbuild/RPMS/*/libreoffice-acme-2.1-*.rpm");
    assert_contains(&files, "/share/extensions/tool/description.xml");
}

#[test]
fn requires_states_a_need_that_a_package_cannot_derive() {
    let sandbox = Sandbox::new();
    let component = Oxt::sound().passive("org.example.Statistics");
    let code = format!("import numpy\n{}", component.text("a.py"));
    sandbox.add("vendor/statistics.oxt", &component.file("a.py", code));
    let [inspect] = blocks("docs/linux.md#what-an-extension-needs");
    assert_contains(&sandbox.follow(&inspect).exits(0).stdout, "numpy");

    let [config] = blocks("docs/linux.md#a-need-that-the-package-cannot-state");
    let warns = |config: &str| {
        let build = build_with(&sandbox, config, "--format deb");
        findings(&build).contains(&"warning unstated-need".to_owned())
    };
    assert!(warns(&config.replace("requires", "# requires")));
    assert!(!warns(&config));
}

#[test]
fn each_target_gets_its_own_extensions_and_folder() {
    let sandbox = Sandbox::new();
    sandbox.add("vendor/speller.oxt", &Oxt::new("speller", "1"));
    let maths = Oxt::new("maths", "1").file("icons/Diamond.svg", "<svg/>");
    sandbox.add("vendor/maths.oxt", &maths);
    let [config, files] = blocks("docs/config.md#several-targets");
    let build = build_with(&sandbox, &config, "--deny warnings");
    assert_eq!(written(&sandbox), files);
    let extensions = fields(&build["extensions"], &["directory", "targets"]);
    assert_contains(&extensions.join("\n"), r#"speller ["debian"]"#);
}

#[test]
fn a_revision_raises_the_packaged_version() {
    let sandbox = Sandbox::new();
    let maths = Oxt::new("maths", "1.2").file("icons/Diamond.svg", "<svg/>");
    sandbox.add("maths-1.2.oxt", &maths);
    sandbox.ok("oxtpack build maths-1.2.oxt");
    let [config] = blocks("docs/upgrades.md#ship-a-third-partys-extension-again");
    let build = build_with(&sandbox, &config, "--previous dist/maths-1.2.json");
    assert_eq!(
        fields(&build["changes"], &["change", "to"]),
        ["upgraded 1.2.0.0.2"]
    );
}

#[test]
fn a_licence_in_the_config_lets_the_strict_build_pass() {
    let sandbox = Sandbox::new();
    sandbox.add("vendor/tool.oxt", &Oxt::sound());
    let [config, build] = blocks("docs/audit.md#giving-a-licence");
    sandbox.write("oxtpack.toml", config.replace("license", "# license"));
    sandbox.follow(&build).exits(1).says("unknown-license");
    sandbox.write("oxtpack.toml", config);
    sandbox.follow(&build).exits(0);
    assert_contains(&sandbox.read("dist/tool.spec"), "MPL-2.0");
}

#[test]
fn an_audit_marks_what_an_upgrade_brings() {
    const ITEMS: &str = "<oor:items xmlns:oor='http://openoffice.org/2001/registry'>
        <item oor:path='/org.openoffice.Office.Jobs/Jobs'><node oor:name='Watch' oor:op='fuse'>
          <prop oor:name='Service'><value>org.example.Watch</value></prop></node></item>
        <item oor:path='/org.openoffice.Office.Jobs/Events'><node oor:name='OnNew' oor:op='fuse'>
          <node oor:name='JobList'><node oor:name='Watch' oor:op='fuse'/></node></node></item>
        <item oor:path='/org.openoffice.Office.Common/Security/Scripting'>
          <prop oor:name='MacroSecurityLevel' oor:finalized='true'><value>0</value></prop></item>
        </oor:items>";
    let sandbox = Sandbox::with_vendor();
    sandbox.ok("oxtpack build vendor --name acme --version 2.0");
    let tool = Oxt::new("tool", "1.5").passive("org.example.Watch");
    sandbox.add("vendor/tool.oxt", &tool.file("a.xcu", ITEMS));
    let [audit, tables] = blocks("docs/audit.md#auditing-a-set");
    let printed = sandbox.follow(&audit).exits(0).stdout;
    for table in tables.split("\n\n") {
        assert_contains(&printed, table);
    }
    let [build] = blocks("docs/audit.md#the-bill-of-materials");
    sandbox.follow(&build).exits(0);
    assert_contains(&sandbox.read("dist/acme-2.1.cdx.json"), "since-previous");
}

#[test]
fn an_audit_lists_a_carried_library() {
    let sandbox = Sandbox::new();
    let six = Oxt::sound().file("pythonpath/six.py", "__version__ = '1.16.0'\n");
    sandbox.add("vendor/tool.oxt", &six);
    let [audit] = blocks("docs/audit.md#libraries-inside-an-extension");
    assert_contains(&sandbox.follow(&audit).exits(0).stdout, "1.16.0");
}

#[test]
fn add_ons_are_unpacked_or_built_into_a_flatpak_installation() {
    const TOOL: &str = "extension/org.libreoffice.LibreOffice.BundledExtension.tool";
    let [build] = blocks("docs/office.md#flatpak");
    let [unpack, in_place] = blocks("docs/office.md#install-the-add-ons");
    for script in [build + &unpack, in_place] {
        let sandbox = Sandbox::with_vendor();
        sandbox.mkdir("root/var/lib/flatpak");
        sandbox.follow(&script).exits(0);
        assert!(sandbox.exists(&format!("root/var/lib/flatpak/{TOOL}")));
    }
}

#[test]
fn both_ways_lead_into_a_macos_bundle() {
    const EXTENSIONS: &str = "root/Applications/LibreOffice.app/Contents/Resources/extensions";
    for script in blocks::<2>("docs/office.md#macos") {
        let sandbox = Sandbox::with_vendor();
        sandbox.mkdir(EXTENSIONS);
        sandbox.follow(&script).exits(0);
        assert!(sandbox.exists(&format!("{EXTENSIONS}/tool/{DESCRIPTION}")));
    }
}
