//! The installer's life under wine's msiexec.

use super::{with_every_cut, with_every_size};
use crate::linux_packages::{build_two_releases, with_awkward_files};
use crate::support::*;

const OFFICE_ROOT: &str = "wine/drive_c/Office";
const EXTENSIONS: &str = "wine/drive_c/Office/share/extensions";
const PROGRAMS: &str = r"HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\Uninstall";

impl Wine<'_> {
    /// The list of installed programs, as a `.reg` file.
    fn programs(&self) -> String {
        self.run(&format!("wine reg export '{PROGRAMS}' programs.reg /y"))
            .exits(0);
        self.0.ok("iconv -f UTF-16 programs.reg")
    }

    #[track_caller]
    fn assert_has_only(&self, out: &str) {
        let expected = self.0.snapshot(&format!("{out}/share/extensions"));
        assert_eq!(self.0.snapshot(EXTENSIONS).contents(), expected.contents());
        assert_eq!(self.programs().matches("\"DisplayName\"").count(), 1);
    }

    #[track_caller]
    fn remove(&self, msi: &str) {
        self.msiexec(&format!("/x {msi}")).exits(0);
        assert_eq!(self.0.list(OFFICE_ROOT), ["program"]);
        assert!(!self.programs().contains("\"DisplayName\""));
    }
}

#[test]
#[ignore = "needs wixl and wine"]
fn with_tools_it_upgrades_replaces_repairs_and_goes() {
    let sandbox = Sandbox::new();
    build_two_releases(&sandbox, "--format msi,wix-product");
    sandbox.ok("cd 1; wixl -a x64 -o compiled.msi set-product.wxs");
    sandbox.add("in3/kept.oxt", &Oxt::new("kept", "2"));
    sandbox.ok("oxtpack build in3 --name set --version 2 --out equal --format msi,dir");
    let (first, second, equal) = ("1/set-1-x64.msi", "2/set-2-x64.msi", "equal/set-2-x64.msi");
    let windows = Wine(&sandbox);

    // With no office, it stops, unless it is told where. An upgrade remembers that place.
    assert_ne!(windows.msiexec(&format!("/i {first}")).status, Some(0));
    assert!(!sandbox.exists("wine/drive_c/LibreOffice"));
    sandbox.mkdir(&format!("{OFFICE_ROOT}/program"));
    windows
        .msiexec(&format!(r"/i {first} 'INSTALLLOCATION=C:\Office'"))
        .exits(0);
    windows.assert_has_only("1");
    windows.msiexec(&format!("/i {second}")).exits(0);
    windows.assert_has_only("2");
    assert_ne!(windows.msiexec(&format!("/i {first}")).status, Some(0));
    windows.assert_has_only("2");

    sandbox.ok(&format!(
        "rm -r {EXTENSIONS}/added; printf '#!x' >{EXTENSIONS}/changed/run"
    ));
    // Wine's `/f` repairs no installer.
    windows
        .msiexec(&format!("/i {second} REINSTALL=ALL REINSTALLMODE=amus"))
        .exits(0);
    windows.assert_has_only("2");

    windows.msiexec(&format!("/i {equal}")).exits(0);
    windows.assert_has_only("equal");
    windows.register_office("Office");
    windows.remove(equal);

    windows.msiexec("/i 1/compiled.msi").exits(0);
    windows.msiexec(&format!("/i {second}")).exits(0);
    windows.assert_has_only("2");
    windows.remove(second);
}

#[test]
#[ignore = "needs wine and Debian's office"]
fn with_tools_it_installs_the_chosen_features_with_any_text_and_the_office_runs_them() {
    let sandbox = Sandbox::new();
    let on = with_every_size(Oxt::new("on", "1")).file("слова/表ポ.dic", "x");
    sandbox.add(
        "in/on/",
        &on.file("[ProductName] {x}", "").file("A~1.TXT", ""),
    );
    sandbox.mkdir("in/on/empty/inner");
    sandbox.write("in/off.oxt", with_every_cut(&Oxt::new("off", "1"), 40));
    let config = "[package]\nname = 'set'\nversion = '1.2'\nsummary = 'Словарь [1] {x}'\n\
                  vendor = '辞書'\nurl = 'https://example.org/[x]'\n\
                  [[extension]]\nsource = 'in/on'\n[[extension]]\nsource = 'in/off.oxt'\ndefault = false";
    sandbox.write("oxtpack.toml", config);
    sandbox.ok("oxtpack build --format msi,dir");
    let (windows, msi) = (Wine(&sandbox), "dist/set-1.2-x64.msi");
    windows.register_office("Office");

    windows.msiexec(&format!("/i {msi}")).exits(0);
    assert_eq!(sandbox.list(EXTENSIONS), ["on", "on.oxtpack.json"]);
    let programs = windows.programs();
    for line in [
        r#""DisplayName"="Словарь [1] {x}""#,
        r#""DisplayVersion"="1.2.0""#,
        r#""Publisher"="辞書""#,
        r#""URLInfoAbout"="https://example.org/[x]""#,
        r#""InstallLocation"="C:\\Office\\""#,
        r#""NoModify"=dword:00000001"#,
    ] {
        assert_contains(&programs, line);
    }
    windows
        .msiexec(&format!("/i {msi} ADDLOCAL=Ext_off"))
        .exits(0);
    windows.assert_has_only("dist");
    windows.msiexec(&format!("/i {msi} REMOVE=Ext_on")).exits(0);
    assert_eq!(sandbox.list(EXTENSIONS), ["off", "off.oxtpack.json"]);
    windows.remove(msi);

    // No code page holds these names.
    let mixed = with_awkward_files(Oxt::sound()).file("शब्द 😀", "");
    sandbox.add("mixed.oxt", &mixed.python("org.example.Tool"));
    sandbox.ok("oxtpack build mixed.oxt --name set --version 1 --out mixed --format msi,dir");
    windows.msiexec("/i mixed/set-1-x64.msi").exits(0);
    windows.assert_has_only("mixed");

    let office = Office::debians(&sandbox, OFFICE_ROOT);
    assert_eq!(office.start(), ["mixed org.example.a 1.0"]);
    // To register a Python component, the office runs it.
    assert_eq!(office.registered(), ["mixed"]);
}
