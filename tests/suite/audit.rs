//! `audit`, and the format `sbom`.

use serde_json::{Value, json};

use crate::support::*;

const SCRIPTING: &str = "/org.openoffice.Office.Common/Security/Scripting";
const MACRO: &str = "vnd.sun.star.script:Tool.Main.Run?language=Basic";

fn prop(name: &str, value: &str) -> String {
    format!("<prop oor:name='{name}'><value>{value}</value></prop>")
}

fn locked(element: String) -> String {
    element.replacen(" oor:name", " oor:finalized='true' oor:name", 1)
}

fn node(name: &str, body: &str) -> String {
    format!("<node oor:name='{name}'>{body}</node>")
}

fn member(name: &str, body: &str) -> String {
    format!("<node oor:name='{name}' oor:op='fuse'>{body}</node>")
}

/// Gives `a.xcu` these items, each a path and its content.
fn configured(oxt: Oxt, items: &[(&str, String)]) -> Oxt {
    let item = |(path, body): &(&str, String)| format!("<item oor:path='{path}'>{body}</item>");
    let items = String::from_iter(items.iter().map(item));
    let namespace = "xmlns:oor='http://openoffice.org/2001/registry'";
    oxt.file(
        "a.xcu",
        format!("<oor:items {namespace}>{items}</oor:items>"),
    )
}

fn job_on(event: &str) -> [(&'static str, String); 2] {
    let listed = member(event, &node("JobList", &member("Watch", "")));
    let job = member("Watch", &prop("Service", "org.example.Watch"));
    [
        ("/org.openoffice.Office.Jobs/Jobs", job),
        ("/org.openoffice.Office.Jobs/Events", listed),
    ]
}

fn updated_from(oxt: Oxt, url: &str) -> Oxt {
    oxt.with(&format!(
        "<update-information><src xlink:href='{url}'/></update-information>"
    ))
}

/// A job, a macro security level and an update address.
fn tool(version: &str, level: &str) -> Oxt {
    let [job, event] = job_on("OnNew");
    let level = (SCRIPTING, locked(prop("MacroSecurityLevel", level)));
    let oxt = Oxt::new("tool", version).publisher("Example Org");
    let oxt = updated_from(oxt, "https://example.org/tool.xml");
    configured(oxt.passive("org.example.Watch"), &[job, event, level])
}

fn settings(extension: &Value) -> Vec<String> {
    let names = ["path", "operation", "value", "locked"];
    let rows = fields(&extension["security_settings"], &names);
    Vec::from_iter(rows.iter().map(|row| row.replace("org.openoffice.", "")))
}

fn sbom(sandbox: &Sandbox, path: &str) -> Value {
    serde_json::from_str(&sandbox.read(path)).unwrap()
}

#[test]
fn the_source_is_named_with_the_digests_of_its_file_and_its_content() {
    let sandbox = Sandbox::new();
    sandbox.add("tool.oxt", &tool("1.0", "3"));
    sandbox.add("tool/", &tool("1.0", "3"));
    let [zipped, folder] =
        ["audit tool.oxt", "audit tool"].map(|it| sandbox.json(0, it)["extensions"][0].take());
    assert_eq!(
        zipped["source_sha256"],
        sandbox.ok("sha256sum tool.oxt")[..64]
    );
    assert_eq!(folder["source_sha256"], Value::Null);
    assert_eq!(zipped["digest"], folder["digest"]);
    assert_eq!(zipped["publisher"], "Example Org");
    assert_eq!(zipped["license"], "unknown");
    assert_eq!(zipped["since_previous"], Value::Null);
    assert_eq!(zipped["complete"], true);
    assert_eq!(
        zipped["update_addresses"],
        json!([{"url": "https://example.org/tool.xml", "new": null}])
    );
    assert_eq!(sandbox.list(""), ["tool", "tool.oxt"]);
    assert_eq!(sandbox.ok("oxtpack audit tool.oxt --quiet"), "");
}

#[test]
#[rustfmt::skip]
fn what_the_office_starts_by_itself_is_listed_and_what_a_user_starts_is_not() {
    let [job, event] = job_on("onFirstVisibleTask");
    let xslt = prop("Type", "log")
        + &prop("FilterService", "com.sun.star.comp.Writer.XmlFilterAdaptor")
        + "<prop oor:name='UserData'><value oor:separator=','>com.sun.star.documentconversion.XSLTFilter,,in,out,%origin%/in.xsl,</value></prop>";
    let providers = "/org.openoffice.ucb.Configuration/ContentProviders/Local/SecondaryKeys/Office/ProviderData";
    let items = [
        job,
        event,
        ("/org.openoffice.Office.Jobs/Jobs", member("FromMenu", &prop("Service", "org.example.Asked"))),
        ("/org.openoffice.Office.Jobs/Events", member("onOwnCommand", &node("JobList", &member("FromMenu", "")))),
        ("/org.openoffice.Office.Events/ApplicationEvents/Bindings", member("OnLoad", &prop("BindingURL", MACRO))),
        ("/org.openoffice.Office.ProtocolHandler/HandlerSet", member("org.example.Links", &prop("Protocols", "https:*"))),
        ("/org.openoffice.TypeDetection.Types/Types", member("log", &prop("DetectService", "org.example.Detect"))),
        ("/org.openoffice.TypeDetection.Types/Types", member("undetected", &prop("Extensions", "und"))),
        ("/org.openoffice.TypeDetection.Filter/Filters", member("Log", &xslt)),
        ("/org.openoffice.TypeDetection.Filter/Filters", node("writer8", &prop("FilterService", "org.example.Odt"))),
        ("/org.openoffice.TypeDetection.Misc/ContentHandlers", member("org.example.Open", &prop("Types", "log"))),
        (providers, member("Cloud", &(prop("ServiceName", "org.example.Cloud") + &prop("URLTemplate", "cloud")))),
        // The office passes over a new member that has no operation.
        ("/org.openoffice.Office.Events/ApplicationEvents/Bindings", node("OnSave", &prop("BindingURL", MACRO))),
    ];
    let oxt = Oxt::sound().passive("org.example.Watch").python("org.example.Active")
        .replace("a.components", "org.example.Service", "com.sun.star.linguistic2.Proofreader");
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &configured(oxt, &items));
    let audit: Value = serde_json::from_str(&sandbox.run("oxtpack audit a.oxt --json").stdout).unwrap();
    assert_eq!(
        fields(&audit["extensions"][0]["autostarts"], &["kind", "on", "runs"]),
        [
            "job onFirstVisibleTask org.example.Watch",
            &format!("event-binding OnLoad {MACRO}"),
            "registration null b.py",
            "protocol-handler https:* org.example.Links",
            "content-provider cloud org.example.Cloud",
            "type-detection log org.example.Detect",
            "filter null org.example.Odt",
            "filter log com.sun.star.documentconversion.XSLTFilter %origin%/in.xsl",
            "loader log org.example.Open",
            "language com.sun.star.linguistic2.Proofreader org.example.Watch",
        ]
    );
}

#[test]
#[rustfmt::skip]
fn security_settings_are_listed_with_their_values_and_locks_and_without_secrets() {
    let authors = node("TrustedAuthors", &(member("a0", &prop("SubjectName", "CN=Example")) + "<node oor:name='b' oor:op='remove'/>"));
    let items = [
        (SCRIPTING, locked(prop("MacroSecurityLevel", "0")) + &prop("SecureURL", "file:///a file:///b") + &authors),
        (SCRIPTING, locked("<prop oor:name='DisableMacrosExecution'/>".into())),
        ("/org.openoffice.Inet", locked(node("Settings", &prop("ooInetHTTPProxyName", "proxy.example.org")))),
        ("/org.openoffice.Office.Linguistic/GrammarChecking/LanguageTool", prop("ApiKey", "hunter2")),
        // Debian's office has no such job, and others have.
        ("/org.openoffice.Office.Jobs/Jobs/UpdateCheck/Arguments", locked(prop("AutoCheckEnabled", "false"))),
        // One is no matter of security, one does not exist, and one comes after a mistake.
        ("/org.openoffice.Office.Common/Save/Document", locked(prop("CreateBackup", "true"))),
        (SCRIPTING, locked(prop("MacroSecurityLvl", "0"))),
        (SCRIPTING, prop("WarnPrintDoc", "yes") + &prop("WarnSignDoc", "false")),
    ];
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &configured(Oxt::sound(), &items));
    assert_eq!(
        settings(&sandbox.json(0, "audit a.oxt")["extensions"][0]),
        [
            "Inet/Settings lock null true",
            "Inet/Settings/ooInetHTTPProxyName set proxy.example.org true",
            "Office.Common/Security/Scripting/DisableMacrosExecution lock null true",
            "Office.Common/Security/Scripting/MacroSecurityLevel set 0 true",
            "Office.Common/Security/Scripting/SecureURL set file:///a file:///b false",
            "Office.Common/Security/Scripting/TrustedAuthors/a0/SubjectName set CN=Example false",
            "Office.Common/Security/Scripting/TrustedAuthors/b remove null false",
            "Office.Jobs/Jobs/UpdateCheck/Arguments/AutoCheckEnabled set false true",
            "Office.Linguistic/GrammarChecking/LanguageTool/ApiKey set-secret null false",
        ]
    );
    let all = sandbox.ok("oxtpack audit a.oxt; oxtpack build a.oxt --format sbom; cat dist/*");
    assert!(!all.contains("hunter2"));
}

#[test]
fn a_set_with_errors_is_audited_and_what_is_not_known_is_said() {
    let sandbox = Sandbox::new();
    sandbox.add("in/tool.oxt", &tool("1.0", "0").platform("nonsense"));
    sandbox.add("in/torn.oxt", &Oxt::new("torn", "1").file(MANIFEST, "<"));
    sandbox.write("in/page.oxt", "<!DOCTYPE html><html></html>");
    let long = (SCRIPTING, prop("SecureURL", &"x".repeat(70_000)));
    let level = (SCRIPTING, prop("MacroSecurityLevel", "0"));
    sandbox.add("in/long.oxt", &configured(Oxt::sound(), &[long, level]));
    let mut entries = Oxt::new("twice", "1").raw();
    entries.push(RawEntry::stored("a.xcu", b"another"));
    sandbox.write("in/twice.oxt", raw_zip(&entries));
    let audit = sandbox.json(1, "audit in");
    assert_eq!(
        fields(&audit["extensions"], &["directory", "complete"]),
        ["long false", "tool true", "torn false", "twice false"]
    );
    assert_eq!(settings(&audit["extensions"][0]).len(), 1);
    assert_contains(&audit["unread"][0]["message"].to_string(), "HTML");
    assert_eq!(fields(&audit["unread"], &["source"]), ["in/page.oxt"]);
    let run = sandbox.run("oxtpack audit in").exits(1);
    assert_contains(&run.stdout, "Could not be read:\n  in/page.oxt  ");
    assert_contains(&run.stdout, "to list:\n  in/long.oxt\n  in/torn.oxt\n");
    sandbox.run("oxtpack audit absent.oxt").exits(2);
}

/// The first release is built, and `new/` changes one extension, keeps one, drops one and adds one.
fn two_releases() -> Sandbox {
    let sandbox = Sandbox::new();
    let small = |name| updated_from(Oxt::new(name, "1"), "https://example.org/feed.xml");
    sandbox.add("old/tool.oxt", &tool("1.0", "3"));
    sandbox.add("new/tool.oxt", &tool("1.1", "0"));
    sandbox.add("old/kept.oxt", &small("kept"));
    sandbox.add("new/kept.oxt", &small("kept"));
    sandbox.add("old/gone.oxt", &small("gone"));
    sandbox.add("new/added.oxt", &small("added"));
    sandbox.ok("oxtpack build old --format sbom --name acme --version 1");
    sandbox
}

/// For each extension: how it compares, then the marks of its publisher and of all its items.
fn marks(audit: &Value) -> Vec<String> {
    let of = |extension: &Value| {
        let lists = ["autostarts", "security_settings", "update_addresses"];
        let marks = lists
            .map(|list| fields(&extension[list], &["new"]))
            .concat();
        let head = fields(&json!([extension]), &["since_previous", "new_publisher"]);
        [head, marks].concat().join(" ")
    };
    Vec::from_iter(audit["extensions"].as_array().unwrap().iter().map(of))
}

#[test]
fn what_is_new_since_the_previous_release_is_marked() {
    let sandbox = two_releases();
    let command = "audit new --previous dist/acme-1.json";
    assert_eq!(
        marks(&sandbox.json(0, command)),
        [
            "added true true",
            "unchanged false false",
            "changed false false true false"
        ]
    );
    insta::assert_snapshot!(sandbox.ok(&format!("oxtpack {command} | grep -v SHA-256")));
}

#[test]
fn a_record_without_facts_tells_only_what_its_digests_tell() {
    let sandbox = two_releases();
    for facts in [None, Some(json!({"of_a_later_version": 1}))] {
        let mut record = sbom(&sandbox, "dist/acme-1.json");
        for released in record["extensions"].as_array_mut().unwrap() {
            let released = released.as_object_mut().unwrap();
            released.remove("audit").unwrap();
            released.extend(facts.clone().map(|facts| ("audit".to_owned(), facts)));
        }
        sandbox.write("bare.json", record.to_string());
        let command = "audit new --previous bare.json";
        assert_eq!(
            marks(&sandbox.json(0, command)),
            [
                "added true true",
                "unchanged false false",
                "changed null null null null"
            ]
        );
        assert_contains(
            &sandbox.ok(&format!("oxtpack {command}")),
            "record does not tell",
        );
    }
}

#[test]
fn the_sbom_says_what_the_audit_says_and_is_the_same_from_any_folder() {
    let sandbox = two_releases();
    let build = "--format sbom --name acme --version 2 --previous dist/acme-1.json";
    sandbox.ok(&format!(
        "oxtpack build new {build}; cp -r new moved; oxtpack build \"$PWD/moved\" {build} --out again
         cmp dist/acme-2.cdx.json again/acme-2.cdx.json"
    ));
    let [first, bom] = [1, 2].map(|it| sbom(&sandbox, &format!("dist/acme-{it}.cdx.json")));
    assert_ne!(first["serialNumber"], bom["serialNumber"]);
    assert_eq!(bom["metadata"]["timestamp"], "2020-05-17T12:00:00Z");
    let audit = sandbox.json(0, "audit new --previous dist/acme-1.json");
    let (component, audited) = (&bom["components"][2], &audit["extensions"][2]);
    assert_eq!(component["name"], "org.example.tool");
    assert_eq!(component["hashes"][0]["content"], audited["source_sha256"]);
    assert_eq!(component["licenses"], Value::Null);
    assert_contains(
        &component.to_string(),
        r#""oxtpack:since-previous","value":"changed""#,
    );
    let properties = component["properties"].as_array().unwrap();
    for (name, list) in [
        ("oxtpack:autostart", "autostarts"),
        ("oxtpack:security-setting", "security_settings"),
        ("oxtpack:update-address", "update_addresses"),
    ] {
        let named = properties.iter().filter(|it| it["name"] == name);
        let parse = |it: &Value| serde_json::from_str::<Value>(it["value"].as_str().unwrap());
        assert_eq!(Value::from_iter(named.flat_map(parse)), audited[list]);
    }
}

#[test]
fn a_library_is_new_if_its_bytes_are_and_not_if_it_has_moved() {
    let sandbox = Sandbox::new();
    let old = Oxt::new("a", "1").file("kept.jar", jar("kept", "1"));
    sandbox.add("old/a.oxt", &old.file("raised.jar", jar("raised", "1")));
    let new = Oxt::new("a", "2").file("lib/kept.jar", jar("kept", "1"));
    sandbox.add("new/a.oxt", &new.file("raised.jar", jar("raised", "2")));
    sandbox.ok("oxtpack build old --format tar,sbom");
    let audit = sandbox.json(0, "audit new --previous dist/a-1.json");
    assert_eq!(
        fields(&audit["extensions"][0]["libraries"], &["purl", "new"]),
        [
            "pkg:maven/org.example/kept@1 false",
            "pkg:maven/org.example/raised@2 true"
        ]
    );
    let bom = sbom(&sandbox, "dist/a-1.cdx.json");
    assert_eq!(
        bom["components"][2]["purl"],
        "pkg:maven/org.example/raised@1"
    );
    assert_eq!(
        bom["dependencies"][1]["dependsOn"][1],
        bom["components"][2]["bom-ref"]
    );
}

#[test]
fn a_licence_that_the_config_gives_is_new_though_the_files_are_the_same() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound());
    let strictly = "--format sbom --deny unknown-license";
    sandbox.json(1, &format!("build a.oxt {strictly}"));
    sandbox.json(0, "build a.oxt --format sbom");
    let config = "[[extension]]\nsource = 'a.oxt'\nlicense = 'MIT OR MPL-2.0'\n";
    sandbox.write("oxtpack.toml", config);
    let text = sandbox.ok("oxtpack audit --previous dist/a-1.0.json");
    assert_contains(&text, "unchanged  MIT OR MPL-2.0 (new)  unknown\n");
    assert_contains(&text, "licence from    the config\n");
    sandbox.json(0, &format!("build {strictly}"));
    assert_eq!(
        sbom(&sandbox, "dist/a-1.0.cdx.json")["components"][0]["licenses"],
        json!([{"expression": "MIT OR MPL-2.0", "acknowledgement": "concluded"}])
    );
}

#[test]
fn every_target_is_audited_and_gets_the_sbom_that_it_lists() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &Oxt::sound().file("a.jar", jar("a", "1")));
    sandbox.add("b.oxt", &Oxt::new("b", "1"));
    sandbox.add("c.oxt", &Oxt::new("c", "1"));
    sandbox.write(
        "oxtpack.toml",
        "[targets.lean]\nformats = ['sbom']\n[targets.whole]\nformats = ['tar']\n\
         [[extension]]\nsource = '[ab].oxt'\n\
         [[extension]]\nsource = 'a.oxt'\ntargets = ['lean']\nexclude = ['a.jar']\n\
         [[extension]]\nsource = 'c.oxt'\ntargets = ['whole']\n",
    );
    assert_eq!(
        fields(
            &sandbox.json(0, "audit")["extensions"],
            &["directory", "targets"]
        ),
        [
            r#"a ["lean"]"#,
            r#"a ["whole"]"#,
            r#"b ["lean","whole"]"#,
            r#"c ["whole"]"#
        ]
    );
    assert_contains(
        &sandbox.ok("oxtpack audit | tr -s ' '"),
        "package URL\n a (whole) ",
    );
    assert_eq!(
        sandbox.ok("oxtpack build --quiet; grep -c bom-ref dist/*/*.cdx.json"),
        "3\n"
    );
}

fn jar(name: &str, version: &str) -> Vec<u8> {
    let path = "META-INF/maven/org.example/a/pom.properties";
    let pom = format!("groupId=org.example\nartifactId={name}\nversion={version}\n");
    raw_zip(&[RawEntry::stored(path, pom.as_bytes())])
}

fn hostile() -> Oxt {
    let text = "\"}],\\&#10;&#x9b;2J&#x202e;&lt;é";
    let address = "https://example.org/a%zz%20[\"é\"]\\|{}#b#c";
    let oxt = Oxt::new("&quot;}],é", &"1.".repeat(600)).with(&format!(
        "<publisher><name lang='en' xlink:href='{address}'>{text}</name></publisher>"
    ));
    let oxt = updated_from(oxt, &format!("no address {text}"));
    configured(oxt, &[(SCRIPTING, prop("SecureURL", text))])
}

#[test]
fn a_strangers_text_cannot_steer_the_terminal_or_forge_a_row() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &hostile());
    let text = sandbox.run("oxtpack audit a.oxt").stdout;
    assert_contains(&text, "\\n\\u{9b}2J\\u{202e}<é");
    assert!(!text.contains(['\u{9b}', '\u{202e}']), "{text}");
}

#[test]
#[ignore = "needs cyclonedx-python-lib, in the Python that OXTPACK_CYCLONEDX_PYTHON names"]
fn with_tools_the_sbom_passes_the_strict_schema() {
    let sandbox = two_releases();
    let jar = jar("a b\"é", "1.0+<x>");
    let oxt = hostile()
        .file("LICENSE", "SPDX-License-Identifier: MIT\n")
        .file("a.jar", &jar)
        .file("twin.jar", &jar);
    sandbox.add("new/hostile.oxt", &oxt);
    sandbox.write("valid.py", include_str!("support/valid_sbom.py"));
    let validate = "\"${OXTPACK_CYCLONEDX_PYTHON:?}\" valid.py";
    sandbox.ok(&format!(
        "oxtpack build new --format sbom --name acme --version 2 --previous dist/acme-1.json
         oxtpack build --config \"$EXAMPLE\" --format sbom --out example
         {validate} dist/*.cdx.json $(find example -name '*.cdx.json')"
    ));
    let bom = sbom(&sandbox, "dist/acme-2.cdx.json");
    assert_contains(
        &bom.to_string(),
        "a%25zz%20%5B%22%C3%A9%22%5D%5C%7C%7B%7D#b%23c",
    );
    assert_contains(
        &fields(&bom["components"], &["type"]).concat(),
        "librarylibrary",
    );
    assert_contains(&bom.to_string(), r#""acknowledgement":"declared""#);
    sandbox.write(
        "wrong.json",
        bom.to_string().replace("\"publisher\"", "\"maker\""),
    );
    sandbox
        .run(&format!("{validate} wrong.json"))
        .exits(1)
        .says("maker");
}

/// A job that writes what the office has for each path in `~/paths`.
const WITNESS: &str = r#"
import os, uno, unohelper
from com.sun.star.beans import NamedValue
from com.sun.star.lang import IllegalArgumentException
from com.sun.star.task import XJob

class Watch(unohelper.Base, XJob):
    def __init__(self, context):
        self.provider = context.getByName("/singletons/com.sun.star.configuration.theDefaultProvider")

    def execute(self, arguments):
        with open(os.path.expanduser("~/seen"), "w") as seen:
            for path in open(os.path.expanduser("~/paths")).read().split():
                above, name = path.rsplit("/", 1)
                node = self.provider.createInstanceWithArguments(
                    "com.sun.star.configuration.ConfigurationUpdateAccess", (NamedValue("nodepath", "/" + above),))
                value = node.getByName(name)
                text = " ".join(value) if isinstance(value, tuple) else str(value).lower()
                try:
                    typed = uno.Any("[]string", value) if isinstance(value, tuple) else value
                    uno.invoke(node, "setPropertyValue", (name, typed))
                    print(path, text, "false", file=seen)
                except IllegalArgumentException as refusal:
                    print(path, text, "true" if "finalized" in refusal.Message else refusal, file=seen)

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Watch, "org.example.Watch", ("org.example.Service",))
"#;

#[test]
#[ignore = "needs LibreOffice"]
#[rustfmt::skip]
fn with_office_the_office_runs_the_code_and_has_the_values_and_locks_that_the_audit_lists() {
    let [job, event] = job_on("OnStartApp");
    let bound = format!("{MACRO}&amp;location=application");
    let items = [
        job,
        event,
        (SCRIPTING, locked(prop("MacroSecurityLevel", "0")) + &prop("SecureURL", "file:///a file:///b")),
        (SCRIPTING, locked("<prop oor:name='WarnSignDoc'/>".into()) + &prop("WarnSignDoc", "true")),
        ("/org.openoffice.Office.Events/ApplicationEvents/Bindings", member("OnStartApp", &prop("BindingURL", &bound))),
        ("/org.openoffice.Office.Calc", locked(node("Content", &node("Update", &prop("Link", "0"))))),
    ];
    let oxt = Oxt::sound().passive("org.example.Watch").file("a.py", WITNESS).library("Tool").replace(
        "Tool/Main.xba",
        "/>",
        " script:name='Main' script:language='StarBasic'>Sub Run\nMkDir Environ(\"HOME\") + \"/bound\"\nEnd Sub</script:module>",
    );
    let sandbox = Sandbox::new();
    sandbox.add("office/share/extensions/a/", &configured(oxt, &items));
    let audited = sandbox.json(0, "audit office/share/extensions/a")["extensions"][0].take();
    assert_eq!(fields(&audited["autostarts"], &["kind", "on"]), ["job OnStartApp", "event-binding OnStartApp"]);
    let all = audited["security_settings"].as_array().unwrap().iter();
    let set = Value::from_iter(all.filter(|it| it["operation"] == "set").cloned());
    sandbox.write("paths", fields(&set, &["path"]).join("\n"));
    Office::new(&sandbox, "office").start();
    assert!(sandbox.exists("bound"));
    let seen = sandbox.read("seen");
    assert_eq!(seen.lines().count(), 4);
    assert_eq!(Vec::from_iter(seen.lines()), fields(&set, &["path", "value", "locked"]));
}
