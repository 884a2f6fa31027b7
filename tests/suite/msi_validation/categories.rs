//! The syntax of each kind of cell.

pub fn fits(category: &str, text: &str) -> bool {
    match category {
        "-" | "Text" => true,
        "Identifier" | "CustomSource" | "Property" => is_identifier(text),
        "UpperCase" => !text.contains(char::is_lowercase),
        "Guid" => is_guid(text),
        "Language" => text.split(',').all(|id| id.parse::<u16>().is_ok()),
        "Version" => numbers(text).is_some_and(|parts| parts.len() <= 4),
        "Filename" => is_file_name(text),
        "WildCardFilename" => is_file_name(&text.replace(['*', '?'], "x")),
        "DefaultDir" => {
            let is_folder = |name| matches!(name, "." | "SourceDir") || is_file_name(name);
            text.splitn(2, ':').all(is_folder)
        }
        "Cabinet" => text
            .strip_prefix('#')
            .map_or_else(|| is_short_name(text), is_identifier),
        "Condition" => properties_in_condition(text).is_some(),
        "Formatted" => properties_in_text(text).is_some(),
        "AnyPath" => text.split('\\').all(is_long_name) && fits("Formatted", text),
        "RegPath" => text.trim_matches('\\') == text && fits("Formatted", text),
        _ => panic!("no category is called {category}"),
    }
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && !text.contains(|c: char| !c.is_ascii_alphanumeric() && !"_.".contains(c))
}

fn is_guid(text: &str) -> bool {
    text.replace(|c| matches!(c, '1'..='9' | 'A'..='F'), "0") == NULL_GUID
}

pub const NULL_GUID: &str = "{00000000-0000-0000-0000-000000000000}";

fn numbers(version: &str) -> Option<Vec<u16>> {
    version.split('.').map(|part| part.parse().ok()).collect()
}

/// The three parts that count.
pub fn product_version(text: &str) -> Option<(u8, u8, u16)> {
    match numbers(text)?[..] {
        [major, minor, build] | [major, minor, build, _] => {
            Some((major.try_into().ok()?, minor.try_into().ok()?, build))
        }
        _ => None,
    }
}

/// The short name and the long one, which may be the same.
pub fn both_names(text: &str) -> [&str; 2] {
    text.split_once('|').unwrap_or((text, text)).into()
}

fn is_file_name(text: &str) -> bool {
    let [short, long] = both_names(text);
    is_short_name(short) && is_long_name(long)
}

fn is_long_name(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c| r#"/\?|><:*""#.contains(c))
}

/// Other letters than ASCII would depend on the OEM code page of the machine.
fn is_short_name(name: &str) -> bool {
    let is_part = |part: &str, longest| {
        (1..=longest).contains(&part.len())
            && !part.contains(|c: char| !c.is_ascii_graphic() || "+,;=[].".contains(c))
    };
    is_long_name(name)
        && match name.split_once('.') {
            Some((stem, extension)) => is_part(stem, 8) && is_part(extension, 3),
            None => is_part(name, 8),
        }
}

/// Of the grammar of conditions, this knows comparisons, `NOT`, `AND`, `OR` and parentheses.
pub fn properties_in_condition(text: &str) -> Option<Vec<String>> {
    const COMPARISONS: [&str; 9] = ["=", "<>", "<", ">", "<=", ">=", "><", "<<", ">>"];
    let (mut properties, mut depth, mut wants_value) = (Vec::new(), 0, true);
    // A literal stands for any value, as a number does.
    let bare = Vec::from_iter(text.split('"').step_by(2)).join(" 0 ");
    let spaced = bare.replace('(', " ( ").replace(')', " ) ");
    let is_state = |word: &str| {
        let feature = word.strip_suffix("=3").or(word.strip_suffix("<>3"));
        (feature.and_then(|it| it.strip_prefix(['&', '!']))).is_some_and(is_identifier)
    };
    for word in spaced.split_whitespace() {
        match (word, wants_value) {
            ("(", true) => depth += 1,
            (")", false) if depth > 0 => depth -= 1,
            ("NOT", true) => {}
            ("AND" | "OR", false) => wants_value = true,
            (_, false) if COMPARISONS.contains(&word.trim_start_matches('~')) => wants_value = true,
            (_, true) if word.parse::<u16>().is_ok() || is_state(word) => wants_value = false,
            (_, true) if is_identifier(word) && !matches!(word, "AND" | "OR") => {
                properties.push(word.to_owned());
                wants_value = false;
            }
            _ => return None,
        }
    }
    (depth == 0 && !wants_value && text.matches('"').count().is_multiple_of(2))
        .then_some(properties)
}

/// Of formatted text, this knows `[Property]` and the escape `[\x]`.
pub fn properties_in_text(mut text: &str) -> Option<Vec<String>> {
    let mut properties = Vec::new();
    while let Some(start) = text.find(['[', ']']) {
        let inside = text[start..].strip_prefix('[')?;
        text = match inside.strip_prefix('\\') {
            Some(escaped) => escaped.strip_prefix(|_| true)?.strip_prefix(']')?,
            None => {
                let (name, rest) = inside.split_once(']')?;
                properties.push(is_identifier(name).then(|| name.to_owned())?);
                rest
            }
        };
    }
    Some(properties)
}
