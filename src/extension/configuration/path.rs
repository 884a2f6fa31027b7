//! The `oor:path` of an `<item>`, such as `/a.b.C/Set/Template['member']/Group`.

/// Its names, the component's first. `None` if the office cannot parse it.
pub(crate) fn names(path: &str) -> Option<Vec<String>> {
    let mut rest = path.strip_prefix('/')?;
    let mut names = Vec::new();
    while !rest.is_empty() {
        let (plain, after) = rest.split_at(rest.find(['/', '[']).unwrap_or(rest.len()));
        let (name, after_name) = match after.strip_prefix('[') {
            Some(quoted) => member(quoted)?,
            None => (plain.to_owned(), after),
        };
        names.push(name);
        rest = match after_name {
            "" => "",
            more => more.strip_prefix('/')?,
        };
    }
    Some(names)
}

/// From `'name']rest`.
fn member(quoted: &str) -> Option<(String, &str)> {
    let quote = quoted.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let (escaped, after) = quoted[1..].split_once(quote)?;
    let name = quick_xml::escape::unescape(escaped).ok()?;
    Some((name.into_owned(), after.strip_prefix(']')?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_member_name_comes_back_from_its_path() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["a", "/", "[", "]", "'", "\"", "&", "&amp;", "é", "*"];
        for _ in 0..500 {
            let name: String = (0..random.usize(..6))
                .map(|_| pieces[random.usize(..pieces.len())])
                .collect();
            let escaped = name.replace('&', "&amp;").replace('\'', "&apos;");
            let path = format!("/a.B/Set/*['{escaped}']/Group/");
            assert_eq!(names(&path).unwrap(), ["a.B", "Set", &name, "Group"]);
            assert_eq!(names(&format!("/a.B/Set/*['{escaped}'")), None);
        }
    }
}
