//! The list of commands in `--help`, grouped by task. clap itself has only one list.

use clap::Command;

const GROUPS: [(&str, &[&str]); 5] = [
    (
        "Examine extensions",
        &["check", "verify", "audit", "inspect", "explain"],
    ),
    ("Package them", &["init", "settings", "build", "depends"]),
    (
        "Look after an installed office",
        &["install", "remove", "status"],
    ),
    ("Write a launcher", &["sync"]),
    ("Set up your shell", &["completions", "man"]),
];

/// Each description is the command's own, as in the man page and the completions.
pub fn grouped(program: Command) -> Command {
    let styles = program.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let names = GROUPS.iter().flat_map(|(_, names)| *names);
    let width = names.map(|name| name.len()).max().unwrap_or_default();
    let mut template = String::from("{about}\n\n{usage-heading} {usage}\n");
    for (task, names) in GROUPS {
        template += &format!("\n{header}{task}:{header:#}\n");
        for name in names {
            let about = program.find_subcommand(name).and_then(Command::get_about);
            let about = about.expect("a group names only commands, and each is described");
            template += &format!("  {literal}{name:width$}{literal:#}  {about}\n");
        }
    }
    template += &format!("\n{header}Options:{header:#}\n{{options}}{{after-help}}");
    program.help_template(template)
}
