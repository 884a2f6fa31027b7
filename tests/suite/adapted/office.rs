//! Adapted extensions in a real office: at its first start, for an ordinary user.

use serde_json::Value;

use super::{EXAMPLE, URL, with_macro};
use crate::support::*;

fn user(sandbox: &Sandbox) -> User<'_> {
    User::new(sandbox, "adapted/probes.py", "dist/share/extensions")
}

/// The example, with a dialog whose check box calls the Python macro.
fn example() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("cp -r '{EXAMPLE}' ."));
    sandbox.write(
        "two-macros/TwoMacros/dialog.xlb",
        "<library:library xmlns:library='http://openoffice.org/2000/library' library:name='TwoMacros'>\
         <library:element library:name='Ask'/></library:library>",
    );
    sandbox.write("two-macros/TwoMacros/Ask.xdl",
        "<dlg:window xmlns:dlg='http://openoffice.org/2000/dialog' xmlns:script='http://openoffice.org/2000/script' \
         dlg:id='Ask' dlg:left='0' dlg:top='0' dlg:width='99' dlg:height='99'><dlg:bulletinboard>\
         <dlg:checkbox dlg:id='go' dlg:left='0' dlg:top='0' dlg:width='50' dlg:height='9' dlg:value='Go'>\
         <script:event script:event-name='on-itemstatechange' script:language='Script' script:macro-name=\
         'vnd.sun.star.script:two-macros.oxt|python|letter.py$greet?language=Python&amp;location=user:uno_packages'/>\
         </dlg:checkbox></dlg:bulletinboard></dlg:window>");
    sandbox
}

/// What Tools > Macros shows under My Macros. Python cannot hold the office's nodes of scripts.
const LISTER: &str = r#"<module xmlns='http://openoffice.org/2000/script'>
Function Listed()
    Listed = Below(GetProcessServiceManager().createInstanceWithArguments("com.sun.star.script.provider.ScriptProviderForPython", Array("user:uno_packages")))
End Function
Function Below(node)
    Dim found As String, child
    If node.getType() = 0 Then
        found = node.getPropertyValue("URI") + Chr(10)
    ElseIf node.hasChildNodes() Then
        For Each child In node.getChildNodes()
            found = found + Below(child)
        Next
    End If
    Below = found
End Function</module>"#;

const GREETS: &str = "text_after(lambda: choose('Insert a greeting')) == 'Dear reader,'";
const SIGNS: &str = "text_after(lambda: choose('Insert a closing')) == 'Kind regards'";

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_a_python_macro_runs_wherever_it_would_for_one_user() {
    let sandbox = example();
    let strictest = format!(
        "<node oor:name='Security'><node oor:name='Scripting'>\
         <prop oor:name='MacroSecurityLevel' oor:finalized='true'><value>3</value></prop>\
         <prop oor:name='SecureURL'><value>file://{}</value></prop></node></node>",
        sandbox.path("user/home/trusted").display()
    );
    sandbox.add(
        "in/strict.oxt",
        &Oxt::new("strict", "1").file("a.xcu", xcu("Common", &strictest)),
    );
    sandbox.add("in/a b&<%origin%>.oxt", &with_macro("b", "python/m.py"));
    sandbox.add(
        "in/lister.oxt",
        &Oxt::new("lister", "1")
            .library("Lister")
            .file("Lister/Main.xba", LISTER),
    );
    sandbox.add("in/1/same.oxt", &with_macro("c", "python/m.py"));
    sandbox.add("in/2/same.oxt", &with_macro("d", "other/m.py"));
    sandbox.ok("oxtpack build two-macros in --format dir --deny warnings --allow directory-clash");
    let runs = |address: &str, location: &str, answer: &str| {
        format!(
            "run('vnd.sun.star.script:{address}$name?language=Python&location={location}:uno_packages') == '{answer}'"
        )
    };
    user(&sandbox).assert_all_work(&[
        GREETS,
        SIGNS,
        "text_after(tick_box).startswith('Dear reader,')",
        &runs("a%20b%26%3C%25origin%25%3E.oxt|python|m.py", "user", "b"),
        &runs("same.oxt|python|m.py", "share", "c"),
        &runs("same.oxt|other|m.py", "user", "d"),
        // Code takes this from the path of its own folder.
        "text_after(lambda: run(GREET.replace('.oxt', ''))) == 'Dear reader,'",
        "GREET in listed_urls() and len(listed_urls()) == 4",
        "open_saved_document() == 'Dear reader,'",
    ]);
}

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_the_bytes_as_they_are_lose_both_macros() {
    let sandbox = example();
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'two-macros'\nadapt = false",
    );
    sandbox.ok("oxtpack build --format dir --allow python-macros");
    let basic =
        "script('vnd.sun.star.script:TwoMacros.Letter.Sign?language=Basic&location=application')";
    let answers = user(&sandbox).probe(&["script(GREET)", basic]);
    assert!(
        answers.iter().all(|(effect, _)| effect == "Dead"),
        "{answers:?}"
    );
}

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_a_users_own_copy_wins() {
    let sandbox = Sandbox::new();
    let bundled = with_macro("a", "python/m.py");
    sandbox.add("a.oxt", &bundled);
    sandbox.add(
        "user/a.oxt",
        &bundled.replace("python/m.py", "'a'", "'own'"),
    );
    sandbox.skip_graphics_tests("user/home/profile");
    sandbox.ok(&format!(
        "oxtpack build a.oxt --format dir; chmod -R a+rX .; chown -R 65534 user; cd user; export HOME=$PWD/home
        PATH=/usr/bin:/bin UserInstallation=file://$HOME/profile BUNDLED_EXTENSIONS=file://$PWD/../dist/share/extensions \\
        {AS_A_USER} {OFFICE}/program/unopkg add a.oxt"
    ));
    user(&sandbox).assert_all_work(&[&format!("run('{}') == 'own'", URL.replace("&amp;", "&"))]);
}

/// The adapter is made to ask for a function that the provider does not have.
#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_a_provider_that_has_changed_costs_only_the_python_macros() {
    let sandbox = example();
    sandbox.ok("oxtpack build two-macros --format dir
        sed -i 's/getStorageUrlFromPersistentUrl/renamedByALaterOffice/' dist/share/extensions/*/oxtpack-adapter/adapter.py");
    let answers = user(&sandbox).probe(&[SIGNS, "script(GREET)"]);
    assert_eq!([&answers[0].0, &answers[1].0], ["Works", "Dead"]);
    let report = sandbox.json(
        1,
        &format!("verify dist/share/extensions/two-macros --office {OFFICE}"),
    );
    let said = fields(&report["findings"], &["message"]).join("\n");
    assert_contains(
        &said,
        "resolving the command `vnd.sun.star.script:two-macros.oxt|python",
    );
    assert!(!said.contains("Basic"), "{said}");
}

#[test]
#[ignore = "needs LibreOffice with Python, and root"]
fn with_office_that_lacks_python_the_rest_of_an_adapted_extension_works() {
    let sandbox = example();
    sandbox.write(
        "none.rdb",
        "<components xmlns='http://openoffice.org/2010/uno-components'/>",
    );
    let report = sandbox.ok(&format!(
        "unshare --mount sh -c 'for list in pyuno scriptproviderforpython; do mount --bind none.rdb {OFFICE}/program/services/$list.rdb; done
        oxtpack verify two-macros --office {OFFICE} --json'"
    ));
    let report: Value = report.parse().unwrap();
    assert_eq!(findings(&report), ["warning not-tried"; 2]);
    assert_contains(
        &fields(&report["findings"], &["message"]).concat(),
        "1 command, 1 job: the office has no Python",
    );
    let tried = fields(
        &report["extensions"][0]["probed"]["tried"],
        &["count", "kind"],
    );
    assert!(
        tried.contains(&"1 command".into()) && tried.contains(&"1 Basic module".into()),
        "{tried:?}"
    );
}

#[test]
#[ignore = "needs LibreOffice with Python"]
fn with_office_the_example_is_verified() {
    let [command] = crate::manual::blocks("docs/adapting.md#python-macros");
    let arguments = command.trim().strip_prefix("oxtpack ").unwrap();
    let report =
        Sandbox::checkout().json(0, &format!("{arguments} --office {OFFICE} --deny warnings"));
    let tried = fields(
        &report["extensions"][0]["probed"]["tried"],
        &["count", "kind"],
    );
    assert!(
        tried.contains(&"2 command".into()) && tried.contains(&"1 script".into()),
        "{tried:?}"
    );
}
