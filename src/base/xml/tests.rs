use fastrand::Rng;

use super::*;

const DIALECTS: [Dialect; 3] = [Dialect::Description, Dialect::Manifest, Dialect::Registry];

fn text(random: &mut Rng) -> String {
    let pieces = [
        "a", " ", "&", "<", ">", "\"", "'", "\n", "\r", "\t", "é", "辞", "]]>", "&amp;", "--",
    ];
    (0..random.usize(..6))
        .map(|_| pieces[random.usize(..pieces.len())])
        .collect()
}

/// A document, and the attribute and text of each element in order.
fn document(random: &mut Rng, depth: usize, expected: &mut Vec<(String, String)>) -> String {
    let (attribute, content) = (text(random), text(random));
    let start = format!("<value a=\"{}\">{}", escape(&attribute), escape(&content));
    expected.push((attribute, content));
    let children = (0..random.usize(..=depth)).map(|_| document(random, depth - 1, expected));
    format!("{start}{}</value>", String::from_iter(children))
}

#[test]
fn escaped_text_comes_back_unchanged() {
    let mut random = Rng::with_seed(5);
    for _ in 0..300 {
        let mut expected = Vec::new();
        let xml = document(&mut random, 3, &mut expected);
        for dialect in DIALECTS {
            let root = parse("a", xml.as_bytes(), dialect).unwrap();
            let read = |element: &Element| {
                (
                    element.attribute("a").unwrap().to_owned(),
                    element.text.clone(),
                )
            };
            assert_eq!(Vec::from_iter(root.descendants().map(read)), expected);
        }
    }
}

#[test]
fn any_part_of_a_document_is_refused_at_a_place_that_can_be_shown() {
    let mut random = Rng::with_seed(6);
    for _ in 0..2_000 {
        let mut xml = document(&mut random, 2, &mut Vec::new()).into_bytes();
        xml.truncate(random.usize(..xml.len()));
        for dialect in DIALECTS {
            let at = parse("a", &xml, dialect).unwrap_err().at;
            let (line, marked) = at.excerpt();
            assert!(line.get(marked).is_some());
        }
    }
}

#[test]
fn namespaces_have_scopes() {
    let xml = br#"<a xmlns="1" xmlns:p="2"><p:b xmlns:p="3" c=""/><p:b/><q:b/><b xmlns=""/></a>"#;
    let root = parse("a", xml, Dialect::Description).unwrap();
    let namespaces = root
        .descendants()
        .map(|element| element.name.namespace.as_deref());
    assert_eq!(
        Vec::from_iter(namespaces),
        [Some("1"), Some("3"), Some("2"), None, None]
    );
    assert_eq!(root.children[0].attribute_in("1", "c"), None);

    let root = parse("a", xml, Dialect::Manifest).unwrap();
    assert_eq!(root.children[0].attribute_in("1", "c"), Some(""));
}

#[test]
fn entities_expand_one_level_as_in_the_office() {
    let xml = br#"<!DOCTYPE a [<!ENTITY v "2.&w;"><!ENTITY w "5">]><a b="&v;">&w;</a>"#;
    let root = parse("a", xml, Dialect::Description).unwrap();
    assert_eq!((root.attribute("b"), &*root.text), (Some("2.&w;"), "5"));
}
