//! As much Markdown as the manual uses, as roff.

pub fn to_roff(markdown: &str) -> String {
    let mut roff = String::new();
    let mut lines = markdown.lines().peekable();
    while let Some(line) = lines.next() {
        roff += &if line.starts_with("```") {
            let code = lines.by_ref().take_while(|line| !line.starts_with("```"));
            let code = String::from_iter(code.map(|line| format!("\\&{}\n", escaped(line))));
            format!(".PP\n.RS 4\n.nf\n{code}.fi\n.RE\n")
        } else if line.starts_with("# ") {
            ".SH DESCRIPTION\n".to_owned()
        } else if let Some(title) = line.strip_prefix("## ") {
            format!(".SH\n{}\n", inline(&heading(title)))
        } else if let Some(title) = line.strip_prefix("### ") {
            format!(".SS\n{}\n", inline(title))
        } else if line.starts_with('|') {
            let rows = std::iter::from_fn(|| lines.next_if(|line| line.starts_with('|')));
            table(line, rows.skip(1))
        } else if line.is_empty() {
            continue;
        } else {
            let (start, text) = match item(line) {
                Some((mark, text)) => (format!(".IP {mark} 4"), text),
                None => (".PP".to_owned(), line),
            };
            // A link or code may go on in the next line.
            let mut text = text.to_owned();
            while let Some(more) = lines.next_if(|it| !it.is_empty() && item(it).is_none()) {
                text.extend([" ", more.trim_start()]);
            }
            format!("{start}\n{}\n", inline(&text))
        };
    }
    roff
}

/// In capitals, unless it has a key.
fn heading(title: &str) -> String {
    match title.contains('`') {
        true => title.to_owned(),
        false => title.to_uppercase(),
    }
}

/// The mark and the text of a list's item.
fn item(line: &str) -> Option<(&str, &str)> {
    let (mark, text) = line.split_once(' ')?;
    let is_number = |mark: &str| mark.parse::<u8>().is_ok();
    match mark {
        "-" => Some(("\\(bu", text)),
        _ => (mark.strip_suffix('.').is_some_and(is_number)).then_some((mark, text)),
    }
}

/// Each row becomes an entry under its first cell.
fn table<'a>(head: &'a str, rows: impl Iterator<Item = &'a str>) -> String {
    let cells = |row: &'a str| row.trim_matches('|').split(" | ").map(str::trim);
    let entry = |row| {
        let mut parts = cells(head).zip(cells(row)).map(|(name, cell)| {
            let text = inline(&cell.replace("\\|", "|"));
            (name, text)
        });
        let term = parts.next().unwrap_or_default().1;
        let explained = parts.map(|(name, text)| match name {
            "meaning" => format!("{text}\n"),
            _ => format!("{}: {text}\n", inline(name)),
        });
        format!(".TP\n{term}\n{}", Vec::from_iter(explained).join(".br\n"))
    };
    rows.map(entry).collect()
}

/// Code is bold, and a link to another page has that page's name after it.
fn inline(text: &str) -> String {
    let mut roff = "\\&".to_owned();
    for (index, mut part) in text.split('`').enumerate() {
        if index % 2 == 1 {
            roff += &format!("\\fB{}\\fR", escaped(part));
            continue;
        }
        while let Some((before, after)) = part.split_once("](")
            && let Some((target, rest)) = after.split_once(')')
        {
            roff += &escaped(&before.replace('[', ""));
            if let Some(page) = target.split('#').next().filter(|page| !page.is_empty()) {
                roff += &format!(" ({})", escaped(page));
            }
            part = rest;
        }
        roff += &escaped(&part.replace('[', ""));
    }
    roff
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\e".to_owned(),
        '-' => "\\-".to_owned(),
        '\'' => "\\(aq".to_owned(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!("\\[u{:04X}]", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
