//! Options that cannot take effect are reported.

use crate::support::*;

/// Each finding's source and message. `config` is the text before the `[[extension]]` table.
fn warnings(config: &str, flags: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.write(
        "oxtpack.toml",
        format!("{config}\n[[extension]]\nsource = 'a.oxt'"),
    );
    let report = sandbox.json(0, &format!("build {flags}"));
    assert!(
        findings(&report)
            .iter()
            .all(|found| found == "warning unused-setting")
    );
    fields(&report["findings"], &["source", "message"])
}

#[test]
fn a_flag_that_no_format_uses_is_a_warning() {
    for (formats, flag, value) in [
        ("deb,spec", "--sign-key", "absent.asc"),
        ("dir,tar", "--split", ""),
        ("dir,wix", "--prefix", "/opt/office"),
        ("wix", "--compression", "gzip"),
    ] {
        assert_eq!(
            warnings(
                "[build]\nformats = ['rpm']",
                &format!("--format {formats} {flag} {value}")
            ),
            [format!("dist no format of this build uses `{flag}`")]
        );
    }
    for format in ["rpm", "deb", "spec"] {
        let flags = format!("--format {format} --split --prefix /opt/office --compression gzip");
        assert_eq!(warnings("", &flags), [""; 0]);
    }
}

#[test]
fn a_key_is_a_warning_unless_another_run_may_use_it() {
    for (key, setting) in [
        ("sign-key", "sign-key = 'absent.asc'"),
        ("split", "split = true"),
        ("compression", "compression = 'gzip'"),
        ("prefix", "[target]\nprefix = '/opt/office'"),
        ("requires", "[package]\nrequires = ['b']"),
    ] {
        let config = |formats| format!("[build]\n{formats}\n{setting}");
        let expected = [format!("oxtpack.toml no format of this build uses `{key}`")];
        for flags in ["", "--format dir"] {
            assert_eq!(warnings(&config("formats = ['dir']"), flags), expected);
        }
        for formats in ["", "formats = ['dir', 'rpm']"] {
            assert_eq!(warnings(&config(formats), "--format dir"), [""; 0]);
        }
    }
}

#[test]
fn a_preset_for_the_other_kind_of_package_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.write("debian.toml", "[target]\npreset = 'debian'");
    for (flags, source, format) in [
        ("rpm,deb --target debian", "dist", "rpm"),
        ("spec --target debian", "dist", "spec"),
        ("rpm,deb,spec --target fedora", "dist", "deb"),
        ("deb --target opensuse", "dist", "deb"),
        ("rpm --config debian.toml", "debian.toml", "rpm"),
    ] {
        let report = sandbox.json(1, &format!("build a.oxt --format {flags}"));
        assert_eq!(findings(&report), ["error contradictory-config"]);
        let said = fields(&report["findings"], &["source", "message"]).concat();
        assert!(said.starts_with(source) && said.ends_with(&format!("`{format}`")));
    }
    assert_eq!(
        warnings("", "--format rpm,deb,spec --target collabora"),
        [""; 0]
    );
}

#[test]
fn a_passphrase_without_a_key_is_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let mut what = oxtpack::BuildOptions::default();
    (what.out, what.sign_passphrase) = (Some(sandbox.path("dist")), Some("secret".into()));
    let built = oxtpack::build(&oxtpack::Options::new([sandbox.path("a.oxt")]), &what).unwrap();
    let rules = Vec::from_iter(built.report.findings.iter().map(|finding| finding.rule));
    assert_eq!(rules, ["unused-setting"]);
}
