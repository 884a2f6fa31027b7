//! What `settings` prints. All of it is TOML.

use oxtpack::{FoundSettings, SettingsOptions, WithheldReason};

use super::text::printable;

pub fn text(found: &FoundSettings, options: &SettingsOptions) -> String {
    let mut lines = Vec::from_iter(found.settings.iter().map(ToString::to_string));
    let mut remark = |text: &str| lines.push(format!("# {}", printable(text)));
    let words = options.words.join(" ");
    let is_empty = found.settings.is_empty() && found.withheld.is_empty();
    match (is_empty, found.profile) {
        (true, true) if words.is_empty() => {
            remark("The user of this profile has changed no setting.")
        }
        (true, true) => remark(&format!("No change in this profile matches `{words}`.")),
        (true, false) => remark(&format!(
            "No setting matches `{words}`. Try fewer words, or change the option in the office and use --profile."
        )),
        (false, _) if found.office.is_none() => {
            remark("The values above are placeholders. --office DIR shows the defaults.")
        }
        (false, _) => {}
    }
    if found.more > 0 {
        remark(&format!(
            "And {} more. Add a word, or list them all with --verbose.",
            found.more
        ));
    }
    let mut heading = None;
    for withheld in &found.withheld {
        if heading.replace(withheld.reason) != Some(withheld.reason) {
            let alike = found
                .withheld
                .iter()
                .filter(|it| it.reason == withheld.reason);
            let count: usize = alike.map(|it| it.count).sum();
            let reason = match withheld.reason {
                WithheldReason::Private => "that may be private:",
                WithheldReason::Unwritable => "that no line can say, such as a removal:",
                _ => "that this office does not define, such as an extension's.",
            };
            remark(&format!("Withheld: {count} {reason}"));
        }
        match (&withheld.path, withheld.count) {
            (Some(path), 1) => remark(&format!("  {path}")),
            (Some(path), count) => remark(&format!("  {path} ({count})")),
            (None, _) => {}
        }
    }
    lines.join("\n") + "\n"
}
