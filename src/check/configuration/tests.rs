use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::diagnostic::{Finding, Situation};
use crate::extension::Extension;
use crate::source::Tree;
use crate::target::Target;

const HEAD: &str = "xmlns:oor='http://openoffice.org/2001/registry' \
    xmlns:xs='http://www.w3.org/2001/XMLSchema' oor:package='a' oor:name='B'";
const SCHEMA: &str = "<templates><group oor:name='T'><prop oor:name='P' oor:type='xs:short'/>\
    <prop oor:name='Q' oor:type='xs:short'><value>1</value></prop></group></templates>\
    <component><set oor:name='S' oor:node-type='T'/><node-ref oor:name='R' oor:node-type='T'/></component>";

fn applied(schema: &str, data: &str) -> (Settings, Vec<Finding>) {
    let (mut tree, mut entries) = (Tree::default(), String::new());
    for (kind, body) in [("schema", schema), ("data", data)] {
        let text = format!("<oor:component-{kind} {HEAD}>{body}</oor:component-{kind}>");
        tree.put(kind, text.into_bytes());
        entries += &format!(
            "<manifest:file-entry manifest:full-path='{kind}' \
             manifest:media-type='application/vnd.sun.star.configuration-{kind}'/>"
        );
    }
    let manifest = format!("<manifest:manifest>{entries}</manifest:manifest>");
    tree.put("META-INF/manifest.xml", manifest.into_bytes());
    let (extension, target) = (Extension::read("a.oxt".into(), tree), Target::default());
    let mut checker = Checker::new(&extension, &target);
    let (settings, mut findings) = (check(&mut checker), checker.verdict.findings);
    extension
        .tree
        .budget
        .close(&extension.source, &mut findings);
    (settings, findings.settle(Situation::Usual))
}

type Members = BTreeMap<String, BTreeMap<String, String>>;

/// Operations on a set, and what they leave. A value of 99999 is no `xs:short`, and ends the file.
fn operations(random: &mut Rng) -> (String, Members) {
    let (mut xml, mut members, mut is_over) = (String::new(), Members::new(), false);
    for _ in 0..random.usize(..12) {
        let operation = ["modify", "replace", "fuse", "remove"][random.usize(..4)];
        let (name, property) = (random.char('a'..='d'), random.char('P'..='Q'));
        let value = [99999, 1, 2, 3][random.usize(..20).min(random.usize(1..4))];
        xml += &format!(
            "<node oor:name='{name}' oor:op='{operation}'>\
             <prop oor:name='{property}'><value>{value}</value></prop></node>"
        );
        let name = name.to_string();
        let setting = (property.to_string(), value.to_string());
        match operation {
            _ if is_over => {}
            "remove" => drop(members.remove(&name)),
            "modify" if !members.contains_key(&name) => {}
            _ if value == 99999 => is_over = true,
            "replace" => drop(members.insert(name, [setting].into())),
            _ => members.entry(name).or_default().extend([setting]),
        }
    }
    (format!("<node oor:name='S'>{xml}</node>"), members)
}

#[test]
fn the_tree_holds_what_any_operations_leave() {
    let mut random = Rng::with_seed(1);
    for _ in 0..500 {
        let (data, expected) = operations(&mut random);
        let (settings, _) = applied(SCHEMA, &data);
        let found = settings.members("a.B/S").map(|member| {
            let by_name = settings.node(&format!("a.B/S/{}", member.name)).unwrap();
            let value = |name: &str| Some((name.to_owned(), by_name.value(name)?.text.clone()));
            let values = ["P", "Q"].into_iter().filter_map(value);
            (member.name.clone(), values.collect())
        });
        assert_eq!(Members::from_iter(found), expected, "{data}");
    }
}

#[test]
fn a_file_with_any_piece_cut_out_gives_findings_with_a_place() {
    let mut random = Rng::with_seed(2);
    let mut findings = 0;
    for _ in 0..1000 {
        let mut files = [SCHEMA.to_owned(), operations(&mut random).0];
        let damaged = &mut files[random.usize(..2)];
        let start = random.usize(..damaged.len());
        damaged.replace_range(start..damaged.len().min(start + random.usize(1..30)), "");
        for finding in applied(&files[0], &files[1]).1 {
            let (line, marked) = finding.snippet.unwrap();
            assert!(line.get(marked).is_some());
            findings += 1;
        }
    }
    assert!(findings > 900);
}

#[test]
fn templates_that_multiply_or_nest_without_end_meet_a_limit() {
    for (levels, copies) in [(60, 2), (5000, 1)] {
        let template = |level| {
            let copy = |n| format!("<node-ref oor:name='{n}' oor:node-type='T{}'/>", level - 1);
            let content = String::from_iter((0..copies).map(copy));
            format!("<group oor:name='T{level}'>{content}</group>")
        };
        let templates = String::from_iter((1..levels).map(template));
        let schema =
            format!("<templates><group oor:name='T0'/>{templates}</templates><component/>");
        let rules = Vec::from_iter(applied(&schema, "").1.iter().map(|one| one.rule));
        assert!(!rules.is_empty() && rules.iter().all(|rule| *rule == "not-checked"));
    }
}

#[test]
fn a_list_of_too_many_items_meets_a_limit() {
    let data = format!(
        "<prop oor:name='L'><value>{}</value></prop>",
        "a ".repeat(3_500_000)
    );
    let rules = Vec::from_iter(applied(SCHEMA, &data).1.iter().map(|one| one.rule));
    assert_eq!(rules, ["not-checked"]);
}
