//! Strangers' text, in the forms that a package's metadata takes.

/// With nothing that a terminal or a parser would act on.
pub(crate) fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
}

/// Breaks lines at spaces, where they are too long for the linters of Linux packages.
pub(crate) fn wrap(text: &str) -> String {
    const WIDTH: usize = 78;
    let mut lines = Vec::new();
    for mut line in text.lines().map(str::trim_end) {
        while let Some((end, _)) = line.char_indices().nth(WIDTH)
            && let Some(space) = line[..end].rfind(' ')
            && !line[..space].trim().is_empty()
        {
            lines.push(line[..space].trim_end());
            line = &line[space + 1..];
        }
        lines.push(line);
    }
    lines.join("\n")
}
