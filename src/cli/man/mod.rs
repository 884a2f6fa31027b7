//! The man pages.

mod markdown;

use std::path::Path;

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};

use super::args::Cli;
use super::shown::Shown;
use super::{Verdict, print};

const SOURCE: &str = concat!("oxtpack ", env!("CARGO_PKG_VERSION"));
const CONFIG: &str = include_str!("../../../docs/config.md");
const ENVIRONMENT: &str = "\
## Environment

| variable | meaning |
| --- | --- |
| `SOURCE_DATE_EPOCH` | The time that artifacts state, in seconds since 1970. Without it, that of the newest input file. |
| `OXTPACK_SIGN_PASSPHRASE` | The passphrase of the key that `--sign-key` names. |
| `NO_COLOR` | Turns colour off. |
| `COLUMNS` | The width that tables are fitted to. |
| `TMPDIR` | Where `verify` tries the extensions. |
| `PATH`, `JAVA_HOME` | Where the office and Java are looked for. |
| `FLATPAK_USER_DIR`, `FLATPAK_SYSTEM_DIR` | Where a Flatpak's office is looked for. |
| `HOME`, `XDG_CONFIG_HOME`, `APPDATA`, `UserInstallation` | Where the user's profile is looked for. |
| `SUDO_USER`, `SUDO_HOME` | Whose profile is meant under `sudo`. |
";

pub fn run(folder: Option<&Path>) -> Result<Verdict> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let see_config = ".SH \"SEE ALSO\"\n.BR oxtpack.toml (5)\n";
    let main = page(&program)? + &markdown::to_roff(ENVIRONMENT) + see_config;
    let Some(folder) = folder else {
        return print(&main);
    };
    write(folder, "oxtpack.1", &main)?;
    for command in program.get_subcommands().filter(|it| !it.is_hide_set()) {
        let text = page(command)? + ".SH \"SEE ALSO\"\n.BR oxtpack (1),\n.BR oxtpack.toml (5)\n";
        write(folder, &format!("oxtpack-{}.1", command.get_name()), &text)?;
    }
    // `man` looks for each section in a folder of its own.
    let of_formats = match folder.ends_with("man1") {
        true => folder.with_file_name("man5"),
        false => folder.to_owned(),
    };
    write(&of_formats, "oxtpack.toml.5", &config_page())?;
    Ok(Verdict::Done)
}

fn page(command: &Command) -> Result<String> {
    let mut page = Vec::new();
    let man = clap_mangen::Man::new(command.clone());
    // An empty date is left out, and the source would take its place.
    man.date("\"\"").source(SOURCE).render(&mut page)?;
    Ok(String::from_utf8(page)?)
}

fn config_page() -> String {
    format!(
        ".TH oxtpack.toml 5 \"\" \"{SOURCE}\"\n.SH NAME\noxtpack.toml \\- the config of oxtpack\n{}\
         .SH \"SEE ALSO\"\n.BR oxtpack (1)\n.PP\nNames that end in .md are pages of oxtpack's manual.\n",
        markdown::to_roff(CONFIG)
    )
}

fn write(folder: &Path, name: &str, text: &str) -> Result<()> {
    std::fs::create_dir_all(folder)
        .and_then(|()| std::fs::write(folder.join(name), text))
        .with_context(|| format!("cannot write to {}", folder.shown()))
}
