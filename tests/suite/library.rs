//! The library, as a `build.rs` uses it.

use std::error::Error as _;
use std::time::{Duration, UNIX_EPOCH};

use oxtpack::{BuildError, BuildOptions, ExtensionOptions, Format, Options};

use crate::support::*;

fn into(sandbox: &Sandbox, out: &str, formats: &[Format]) -> BuildOptions {
    let mut what = BuildOptions::default();
    (what.out, what.formats) = (Some(sandbox.path(out)), formats.to_vec());
    what
}

fn texts<const N: usize>(items: [&str; N]) -> Vec<String> {
    items.map(str::to_owned).to_vec()
}

#[test]
fn options_alone_build_the_bytes_that_a_config_does() {
    let sandbox = Sandbox::new();
    let old = Oxt::sound()
        .without(DESCRIPTION)
        .file("run", "")
        .file("tests/a", "")
        .entry("help", "absent");
    sandbox.add("old.oxt", &old.moved("", "top/"));
    let sha256 = &sandbox.ok("sha256sum old.oxt")[..64];
    sandbox.write(
        "oxtpack.toml",
        format!(
            "[package]\nname = 'set'\nversion = '2'\nrelease = '3'\nsummary = 'A set'\n\
             description = 'All of it.'\nlicense = 'MIT'\nvendor = 'ACME'\n\
             maintainer = 'Team <team@example.org>'\nurl = 'https://example.org'\nrequires = ['b >= 1']\n\
             [[extension]]\nsource = 'old.oxt'\ndirectory = 'tool'\ngroup = 'Tools'\ndefault = false\n\
             identifier = 'org.example.old'\nversion = '7'\nexecutables = ['run']\nexclude = ['tests']\n\
             repair = true\nlicense = 'MIT'\nsha256 = '{sha256}'\nallow = ['missing-file']"
        ),
    );
    sandbox.ok(
        "SOURCE_DATE_EPOCH=1700000000 oxtpack build --format rpm,deb,wix-product --out from-config",
    );

    let mut tool = ExtensionOptions::new(sandbox.path("old.oxt"));
    (tool.directory, tool.group, tool.default) =
        (Some("tool".into()), Some("Tools".into()), Some(false));
    (tool.identifier, tool.version) = (Some("org.example.old".into()), Some("7".into()));
    tool.license = Some("MIT".into());
    (tool.executables, tool.exclude) = (texts(["run"]), texts(["tests"]));
    (tool.repair, tool.sha256, tool.allow) =
        (Some(true), Some(sha256.into()), texts(["missing-file"]));
    let mut options = Options::default();
    options.extensions = vec![tool];
    options.timestamp = Some(UNIX_EPOCH + Duration::from_secs(1_700_000_000));
    let mut what = into(
        &sandbox,
        "from-options",
        &[Format::Rpm, Format::Deb, Format::WixProduct],
    );
    (what.name, what.version, what.release) =
        (Some("set".into()), Some("2".into()), Some("3".into()));
    (what.summary, what.description) = (Some("A set".into()), Some("All of it.".into()));
    (what.license, what.vendor) = (Some("MIT".into()), Some("ACME".into()));
    what.maintainer = Some("Team <team@example.org>".into());
    (what.url, what.requires) = (Some("https://example.org".into()), texts(["b >= 1"]));

    let build = oxtpack::try_build(&options, &what).unwrap();
    assert_eq!(build.report.findings.len(), 0);
    assert_eq!(
        sandbox.snapshot("from-options"),
        sandbox.snapshot("from-config")
    );

    options.extensions[0].sha256 = Some("0".repeat(64));
    let refused = oxtpack::try_build(&options, &what).unwrap_err();
    assert_contains(&refused.to_string(), "error[checksum-mismatch]");
}

#[test]
fn options_are_held_to_the_rules_of_the_config() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    type Mistake = fn(&mut Options, &mut BuildOptions);
    let mistakes: [(Mistake, &str); 4] = [
        (
            |options, _| options.extensions[0].directory = Some("a b".into()),
            "can stop the office",
        ),
        (
            |options, _| options.extensions[0].allow = texts(["liter"]),
            "did you mean `litter`?",
        ),
        (
            |options, _| options.timestamp = Some(UNIX_EPOCH + Duration::from_secs(1 << 32)),
            "2106",
        ),
        (
            |_, what| what.vendor = Some("a\nDepends: b".into()),
            "not one line of text",
        ),
    ];
    for (mistake, words) in mistakes {
        let (mut options, mut what) = (Options::default(), into(&sandbox, "dist", &[]));
        options.extensions = vec![ExtensionOptions::new(sandbox.path("a.oxt"))];
        mistake(&mut options, &mut what);
        let error = oxtpack::try_build(&options, &what).unwrap_err();
        assert!(matches!(
            error,
            BuildError::Failed(oxtpack::Error::Usage { .. })
        ));
        assert_contains(&error.to_string(), words);
    }
}

#[test]
fn errors_in_the_inputs_cannot_be_taken_for_success() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::new("a&#10;cargo::rustc-cfg=x", "1"));
    let options = Options::new([sandbox.path("a.oxt")]);
    let error = oxtpack::try_build(&options, &into(&sandbox, "dist", &[])).unwrap_err();
    assert!(!sandbox.exists("dist"));

    let line = format!(
        "{}/description.xml:2: error[unsafe-identity]: \
         the identifier `org.example.a\\ncargo::rustc-cfg=x` holds a `%` or a line break",
        sandbox.path("a.oxt").display()
    );
    assert_contains(
        &format!("{error:?}"),
        &format!("\n{line}\n  effect: the office restarts"),
    );
    let BuildError::Refused(report) = error else {
        panic!("{error}");
    };
    assert_eq!(report.findings[0].to_string(), line);
}

#[test]
fn an_io_error_gives_its_cause_once() {
    let error = oxtpack::check(&Options::new(["/no/such/file.oxt"])).unwrap_err();
    assert_contains(&error.to_string(), "No such file");
    assert!(error.source().is_none());
}

#[test]
#[ignore = "needs rpm and gnupg"]
fn with_tools_a_passphrase_can_be_an_option_and_is_never_shown() {
    let sandbox = crate::linux_packages::with_key("ed25519");
    sandbox.add("a.oxt", &Oxt::sound());
    let options = Options::new([sandbox.path("a.oxt")]);
    let mut what = into(&sandbox, "dist", &[Format::Rpm]);
    what.sign_key = Some(sandbox.path("secret.asc"));
    what.sign_passphrase = Some("guess".into());
    assert_contains(
        &oxtpack::try_build(&options, &what).unwrap_err().to_string(),
        "cannot unlock",
    );

    what.sign_passphrase = Some("swordfish".into());
    assert!(!format!("{what:?}").contains("swordfish"));
    oxtpack::try_build(&options, &what).unwrap();
    let verdict = sandbox
        .ok("rpm --root \"$PWD/root\" --import public.asc; rpm --root \"$PWD/root\" -K dist/*.rpm");
    assert_contains(&verdict, "signatures OK");
}
