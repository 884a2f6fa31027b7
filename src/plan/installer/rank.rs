//! A release's place among the others, as text that an installer's condition can compare.

/// Keys are in the order that dpkg gives the releases. Machines hold the keys of earlier releases,
/// so the form cannot change. It begins with a letter, lest it be compared as a number.
pub fn key(epoch: u32, version: &str, release: &str) -> String {
    let parts = [&epoch.to_string(), version, release].map(part);
    format!("r{}", parts.concat())
}

/// Text and numbers take turns. Each character becomes two digits, and a number follows its length.
fn part(mut rest: &str) -> String {
    const END: &str = "01";
    let mut key = String::new();
    while !rest.is_empty() {
        let after = rest.trim_start_matches(|c: char| !c.is_ascii_digit());
        for byte in rest[..rest.len() - after.len()].bytes() {
            let code = match byte {
                b'~' => 0,
                b'A'..=b'Z' | b'a'..=b'z' => 10 + byte - b'A',
                b'+' => 70,
                _ => 71,
            };
            key += &format!("{code:02}");
        }
        rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = after[..after.len() - rest.len()].trim_start_matches('0');
        key += &format!("{END}{:02}{number}", number.len());
    }
    key + END
}
