//! Code that writes into its own folder, or looks for a name in its own path.

use super::*;

const HEAD: &str = "import os, pathlib, shutil\nHERE = os.path.dirname(__file__)\n";
const OWN_NAME: &str = "__file__[:__file__.index('Tool.oxt')]";

/// With code at its top, and in the method that the office calls.
fn running(top: &str, call: &str) -> Oxt {
    (active("a").replace(TOOL, "#top", &format!("{HEAD}{top}"))).replace(
        TOOL,
        "return ANSWER",
        &format!("{call}\n        return ANSWER"),
    )
}

/// The tests may run as root, who can write anywhere. So the probe asks whether the file appeared.
#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const UNTOUCHED: &str = "python_answers(tag) and not __import__('glob').glob(f'extensions/{tag}-0/*.log')";
    vec![
        ACTIVE.dead("error writes-own-folder", "a log in its own folder", with("open(__file__ + '.log', 'a')", &[])).probed_by(UNTOUCHED),
        ACTIVE.works("a temporary log", with("import tempfile\ntempfile.TemporaryFile()", &[])).probed_by(UNTOUCHED),
        ACTIVE.dead("error seeks-own-folder", "its own path, cut at uno_packages", with("__file__.split('uno_packages')[1]", &[])),
    ]
}

#[test]
#[rustfmt::skip]
fn a_write_is_judged_by_what_it_costs_the_user() {
    const STORE: &str = "class Store:
    def __init__(self, folder): self.path = pathlib.Path(folder) / 'words.txt'
    def load(self): return self.path.read_text()
    def save(self):
        try: self.path.write_text('a')
        except OSError: pass";
    const LOCATION: &str = "self.context.getByName('p').getPackageLocation";
    for (top, call, expected) in [
        ("os.makedirs(f'{HERE}/new', exist_ok=True)", "", "error"),
        ("os.makedirs(f'{HERE}/META-INF', exist_ok=True)", "", ""),
        ("import logging\nlogging.basicConfig(filename='%s/a.log' % HERE)", "", "error"),
        ("os.chdir(HERE)\nopen('a', mode='w')", "", "error"),
        ("def save(path): open(path, 'w')", "save(os.path.join(HERE, 'a'))", "error"),
        ("def save(path): open(path, 'w')", "open(HERE + '/a'); save('/tmp/a')", ""),
        ("", "shutil.copy(HERE + '/a', '/tmp/a')", ""),
        ("", "shutil.copy('/tmp/a', HERE)", "error"),
        (STORE, "store = Store(HERE); store.load(); store.save()", "error"),
        (STORE, "Store(HERE).save()", "note"),
        (STORE, "store = Store('/tmp'); store.load(); store.save()", ""),
        ("", "if arguments: open(HERE + '/a', 'w')", "warning"),
        ("", "try: os.chmod(__file__, 0o755)\n        except OSError: pass", "note"),
        ("", "shutil.rmtree(HERE + '/old', ignore_errors=True)", ""),
        ("DEBUG = False", "if DEBUG: open(HERE + '/a', 'w')", ""),
        ("if not os.access(HERE, os.W_OK): HERE = '/tmp'", "open(HERE + '/a', 'w')", ""),
        ("if os.getenv('A'): HERE = os.getenv('A')", "open(HERE + '/a', 'w')", "note"),
        ("def release(): open(HERE + '/a', 'w')", "", "note"),
        ("if __name__ == '__main__': open(HERE + '/a', 'w')", "", ""),
        ("", &format!("arguments[0].openFileWrite({LOCATION}(self.context.Name) + '/a')"), "error"),
        ("", &format!("arguments[0].openFileWrite({LOCATION}('org.other') + '/a')"), ""),
    ] {
        let found = judged(&running(top, call), "").join(", ");
        assert_eq!(found.trim_end_matches(" writes-own-folder"), expected, "{top}\n{call}");
    }
}

#[test]
fn a_plain_write_in_basic_is_a_warning() {
    let found = |code: &str| {
        let module = format!(
            "<script:module xmlns:script='http://openoffice.org/2000/script' script:name='M' script:language='StarBasic'>\
             Sub Main\nhome = provider.getPackageLocation(id)\n{code}\nEnd Sub</script:module>"
        );
        let index = "<library:library xmlns:library='http://openoffice.org/2000/library' library:name='L'>\
            <library:element library:name='M'/></library:library>";
        let oxt = Oxt::sound()
            .entry("basic-library", "L/")
            .file("L/script.xlb", index);
        judged(&oxt.file("L/M.xba", module), "").contains(&"warning writes-own-folder".to_owned())
    };
    assert!(found(
        "path = ConvertFromURL(home + name)\nOpen path For Append As #1"
    ));
    assert!(found("If wanted Then FileCopy other, home + name"));
    assert!(!found(
        "Open home + name For Input As #1\nFileCopy home + name, other"
    ));
    assert!(!found("home = other\nOpen home For Output As #1"));
}

#[test]
fn a_script_url_may_be_made_from_its_own_path() {
    let call =
        "return ('user' if 'user' in HERE.split('uno_packages')[0] else 'share') + ':uno_packages'";
    assert_eq!(judged(&running("", call), ""), [""; 0]);
}

#[test]
fn it_gets_the_directory_that_its_code_seeks() {
    let sandbox = Sandbox::new();
    for (call, directory) in [("HERE.endswith('.oxt')", "a.oxt"), (OWN_NAME, "Tool.oxt")] {
        sandbox.add("a.oxt", &running("", call));
        let report = sandbox.run("oxtpack check a.oxt --json").exits(0).json();
        assert_eq!(report["extensions"][0]["directory"], directory);
        assert_contains(&report["precautions"].to_string(), "in its own path");
    }
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'a.oxt'\ndirectory = 'b'",
    );
    sandbox
        .run("oxtpack check")
        .exits(1)
        .says("the config says so");
    // A mere test does not hide a later search that must succeed.
    sandbox.add("a.oxt", &running("'.oxt' in HERE", "HERE.index('.oxt')"));
    sandbox
        .run("oxtpack check")
        .exits(1)
        .says("seeks-own-folder");
    let unsafe_name = running("", &OWN_NAME.replace("Tool", "My Tool"));
    assert_eq!(judged(&unsafe_name, ""), ["error seeks-own-folder"]);
}

#[test]
fn deep_and_circular_calls_are_followed_to_their_end() {
    let link = |it: usize| {
        format!(
            "def f{it}(p): f{}(p + 'a'); f{}(p + 'b'); f0(p)\n",
            it + 1,
            it + 1
        )
    };
    let chain = String::from_iter((0..20).map(link));
    let deep = format!("{}p{}", "str(".repeat(190), ")".repeat(190));
    let top = format!("{chain}def f20(p): open({deep}, 'w')");
    assert_eq!(
        judged(&running(&top, "f0(HERE + '/')"), ""),
        ["error writes-own-folder"]
    );
}
