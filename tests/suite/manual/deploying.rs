//! The pages on Windows, on installed offices, for authors, and on the library.

use std::path::Path;

use oxtpack::{BuildError, BuildOptions, ExtensionOptions, Format, Options};

use super::blocks;
use super::page::ROOT;
use crate::support::*;

const OFFICE_ROOT: &str = "root/usr/lib/libreoffice";

fn with_installer() -> Sandbox {
    let sandbox = Sandbox::with_vendor();
    let [config, build] = blocks("docs/windows.md#build");
    sandbox.write("oxtpack.toml", config);
    sandbox.follow(&build).exits(0);
    sandbox
}

#[test]
fn an_installer_is_built_and_then_its_upgrade() {
    let sandbox = with_installer();
    assert_eq!(
        sandbox.list("dist"),
        [
            "acme-extensions-2027.1-x64.msi",
            "acme-extensions-2027.1.json"
        ]
    );
    sandbox.ok("mv dist released");
    sandbox.add("vendor/tool.oxt", &Oxt::new("tool", "1.5"));
    let [upgrade] = blocks("docs/windows.md#upgrades");
    let summary = sandbox.follow(&upgrade).exits(0).stdout;
    for part in ["1.4 -> 1.5", "27.2.0", "no warnings"] {
        assert_contains(&summary, part);
    }
}

#[test]
#[ignore = "needs osslsigncode, openssl and wine"]
fn with_tools_a_signed_installer_installs_repairs_and_goes() {
    let sandbox = with_installer();
    sandbox.ok("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=Test \
            -addext extendedKeyUsage=codeSigning -keyout acme.key -out acme.pem
         cp acme.pem ca.pem");
    let [sign] = blocks("docs/windows.md#sign");
    let verdict = sandbox.follow(&sign).exits(0).stdout;
    assert_contains(&verdict, "Signature verification: ok");

    let windows = Wine(&sandbox);
    let run = |line: &str| windows.run(&format!("wine {}", line.trim())).exits(0);
    let has = |office: &str, directory: &str| {
        // The office has a `dict-en` of its own, so ours has a suffix.
        let path = format!("wine/drive_c/{office}/share/extensions/{directory}*/{DESCRIPTION}");
        !sandbox.run(&format!("ls {path}")).stdout.is_empty()
    };
    let [install, elsewhere, repair, remove] = blocks("docs/windows.md#install-repair-and-remove");
    run(r"reg add 'HKLM\SOFTWARE\LibreOffice\UNO\InstallPath' /ve /d 'C:\Office\program' /f");
    sandbox.mkdir("wine/drive_c/Office/program");
    run(&install);
    assert!(has("Office", "dict-en") && !has("Office", "tool"));
    sandbox.ok("rm -r wine/drive_c/Office/share/extensions/dict-en-*/");
    run(&repair);
    assert!(has("Office", "dict-en"));
    run(&remove);
    sandbox.mkdir("wine/drive_c/LibreOffice/program");
    run(&elsewhere);
    assert!(has("LibreOffice", "dict-en") && !has("Office", "dict-en"));
}

#[test]
#[ignore = "needs wixl and msitools"]
fn with_tools_wixl_compiles_the_fragment_and_the_whole_installer() {
    let [feature, fragment] = blocks("docs/windows.md#a-fragment-for-your-own-installer");
    let [whole] = blocks("docs/windows.md#a-whole-installer");
    let package = format!(
        r#"<Wix xmlns="http://schemas.microsoft.com/wix/2006/wi">
          <Product Id="*" Name="Host" Manufacturer="Host" Version="1.0.0" Language="1033"
                   UpgradeCode="0B1D7A52-41C3-4E0B-8E55-6A0C7F3D9E11">
            <Package Compressed="yes"/><Media Id="1" Cabinet="a.cab" EmbedCab="yes"/>
            <Directory Id="TARGETDIR" Name="SourceDir">
              <Directory Id="INSTALLLOCATION" Name="Office"/>
            </Directory>
            {feature}
          </Product>
        </Wix>"#
    );
    for script in [fragment, whole] {
        let sandbox = Sandbox::with_vendor();
        sandbox.write("package.wxs", &package);
        sandbox.follow(&script).exits(0);
        let files = sandbox.ok("msiextract --list dist/acme.msi");
        assert_contains(&files, "share/extensions/tool/description.xml");
    }
}

#[test]
fn sync_notices_what_is_installed_and_removed() {
    let sandbox = Sandbox::with_vendor();
    sandbox.add("vendor/old-tool.oxt", &Oxt::new("old", "1"));
    let [change] = blocks("docs/office.md#install-and-remove");
    let (install, remove) = change.split_once('\n').unwrap();
    let [sync] = blocks("docs/sync.md#start-up-sync");
    let noticed = |change: &str, verb: &str| {
        sandbox.follow(change).exits(0);
        sandbox.follow(&sync).exits(0).stdout.matches(verb).count()
    };
    assert_eq!(noticed(install, "added"), 3);
    assert_eq!(noticed(remove, "removed"), 2);
    assert_eq!(
        sandbox.list(&format!("{OFFICE_ROOT}/share/extensions")),
        ["dict-en", "dict-en.oxtpack.json"]
    );
}

#[test]
fn a_containers_tar_unpacks_into_the_office() {
    let sandbox = Sandbox::with_vendor();
    let [build, add] = blocks("docs/office.md#a-container-image");
    let unpack = add.replace("ADD", "tar xf").replace(" /", " -C /");
    sandbox.follow(&(build + &unpack)).exits(0);
    let status = sandbox.json(0, &format!("status --office {OFFICE_ROOT}"));
    assert_eq!(
        fields(&status["extensions"], &["directory", "condition"]),
        ["dict-en intact", "tool intact"]
    );
}

#[test]
#[ignore = "needs dpkg"]
fn with_tools_what_an_unpacked_image_holds_counts() {
    let sandbox = Sandbox::new();
    let with_the_service = |name| Oxt::new(name, "1").passive("org.example.Service");
    sandbox.add("theirs.oxt", &with_the_service("theirs"));
    sandbox.add("vendor/tool.oxt", &with_the_service("tool"));
    sandbox.ok("oxtpack build theirs.oxt --format deb --target debian --out .");
    let [check] = blocks("docs/offices.md#unpacked-images");
    let run = sandbox.follow(&check).exits(1);
    run.says("duplicate-implementation");
}

#[test]
fn inspect_takes_the_nearest_translation() {
    let sandbox = Sandbox::new();
    let names =
        "<display-name><name lang='en'>Tool</name><name lang='de'>Werkzeug</name></display-name>";
    sandbox.add("build/tool.oxt", &Oxt::sound().with(names));
    let [inspect] = blocks("docs/checks/README.md#inspect");
    assert_contains(&sandbox.follow(&inspect).exits(0).stdout, "Werkzeug");
}

/// These take the office on `PATH`, which they only read.
#[test]
#[ignore = "needs Debian's office"]
fn with_tools_verify_and_status_find_the_office_and_start_it() {
    let sandbox = Sandbox::new();
    sandbox.add("vendor/tool.oxt", &Oxt::sound());
    sandbox.add("build/tool.oxt", &Oxt::sound());
    let [verify] = blocks("docs/verify.md#trying-extensions-in-an-office");
    let [in_ci] = blocks("docs/checks/README.md#for-authors");
    for script in [verify, in_ci] {
        let summary = sandbox.follow(&script).exits(0).stdout;
        assert_contains(&summary, "1 extension verified: no errors");
    }
    assert_contains(&sandbox.read("oxtpack.sarif"), "2.1.0");

    sandbox.write(
        "home/.config/libreoffice/4/user/registrymodifications.xcu",
        "<items xmlns='http://openoffice.org/2001/registry'/>",
    );
    let [status] = blocks("docs/status.md#finding-a-fault");
    let as_oneself = format!("unset SUDO_USER UserInstallation\n{status}");
    let answers = sandbox.follow(&as_oneself).exits(0).stdout;
    assert_eq!(answers.matches("What to do:").count(), 3, "{answers}");
    assert_contains(&answers, "home/.config/libreoffice/4");
    assert_contains(&answers, "2 documents");
}

#[test]
fn a_crate_gets_only_the_dependencies_that_it_asks_for() {
    let [launcher] = blocks("docs/sync.md#in-a-launcher");
    let [build_script, _] = blocks("docs/library.md#in-a-buildrs");
    for (table, can_package) in [(launcher, false), (build_script, true)] {
        let sandbox = Sandbox::new();
        let package = "[package]\nname = 'user'\nedition = '2024'\n";
        sandbox.write("user/Cargo.toml", format!("{package}{table}"));
        sandbox.write("user/src/lib.rs", "");
        let crates = sandbox.ok(&format!(
            "ln -s '{ROOT}' oxtpack; cp oxtpack/Cargo.lock user; cd user
             '{}' tree --offline --prefix none",
            env!("CARGO")
        ));
        let has = |name: &str| crates.contains(&format!("\n{name} "));
        assert_eq!(
            ["oxtpack", "rawzip", "clap"].map(has),
            [true, can_package, false]
        );
    }
}

fn package(source: &Path, out: &Path) -> Result<(), BuildError> {
    let mut tool = ExtensionOptions::new(source);
    tool.exclude = vec!["tests/**".into()];
    let mut options = Options::default();
    options.extensions = vec![tool];

    let mut what = BuildOptions::default();
    what.formats = vec![Format::Deb, Format::Sbom];
    what.maintainer = Some("Packaging <packaging@example.org>".into());
    what.out = Some(out.into());

    for finding in oxtpack::try_build(&options, &what)?.report.findings {
        println!("cargo::warning={finding}");
    }
    Ok(())
}

fn to_review(folder: &Path) -> Result<Vec<std::path::PathBuf>, oxtpack::Error> {
    let audit = oxtpack::audit(&Options::new([folder]))?;
    let mut sources = Vec::from_iter(audit.unread.into_iter().map(|it| it.source));
    for extension in audit.extensions {
        if !extension.autostarts.is_empty() || !extension.complete {
            sources.push(extension.source);
        }
    }
    Ok(sources)
}

#[test]
fn the_librarys_examples_are_the_two_functions_above_and_work() {
    let [_, packaging] = blocks("docs/library.md#in-a-buildrs");
    let [auditing] = blocks("docs/library.md#auditing");
    for example in [packaging, auditing] {
        for paragraph in example.split("\n\n") {
            assert_contains(include_str!("deploying.rs"), paragraph);
        }
    }

    let sandbox = Sandbox::with_vendor();
    package(&sandbox.path("vendor/tool.oxt"), &sandbox.path("out")).unwrap();
    assert_eq!(
        sandbox.list("out"),
        ["tool-1.4.cdx.json", "tool-1.4.json", "tool_1.4-1_all.deb"]
    );

    sandbox.write("vendor/damaged.oxt", "no zip");
    let with_code = Oxt::sound().python("org.example.Code");
    sandbox.add("vendor/code.oxt", &with_code);
    assert_eq!(
        to_review(&sandbox.path("vendor")).unwrap(),
        ["vendor/damaged.oxt", "vendor/code.oxt"].map(|path| sandbox.path(path))
    );
}
