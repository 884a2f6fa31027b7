//! What the tests share.

mod office;
mod oxt;
mod raw_zip;
mod sandbox;
mod stand_in;
mod transcript;
mod user;
mod wine;

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Output};

pub use office::{OFFICE, Office, Series};
pub use oxt::*;
pub use raw_zip::{RawEntry, raw_zip};
pub use sandbox::Sandbox;
use serde_json::Value;
pub use stand_in::stand_in;
pub use transcript::Transcript;
pub use user::{AS_A_USER, User};
pub use wine::Wine;

pub const OXTPACK: &str = env!("CARGO_BIN_EXE_oxtpack");
pub const EXAMPLE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/examples/office-set/oxtpack.toml"
);

impl Sandbox {
    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    pub fn exists(&self, relative: &str) -> bool {
        self.path(relative).symlink_metadata().is_ok()
    }

    /// A shell script, in which `oxtpack` is the program under test.
    pub fn command(&self, script: &str) -> Command {
        let folder = Path::new(OXTPACK).parent().unwrap().display();
        // With a new `PATH`, a bare name would take a `fork`, which is slow in so large a process.
        let mut command = Command::new("/bin/sh");
        command.args(["-ec", script]).current_dir(self.0.path());
        command.env(
            "PATH",
            format!(
                "{folder}:{}:/usr/sbin:/sbin",
                std::env::var("PATH").unwrap()
            ),
        );
        command.env("EXAMPLE", EXAMPLE).env("LC_ALL", "C.UTF-8");
        command
            .env_remove("SOURCE_DATE_EPOCH")
            .env_remove("COLUMNS")
            .env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, script: &str) -> Run {
        Run::of(script, self.command(script).output().unwrap())
    }

    /// Runs a script that must succeed, and returns what it printed.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        self.run(script).exits(0).stdout
    }

    /// Runs `oxtpack ARGUMENTS --json`, which must end with this status.
    #[track_caller]
    pub fn json(&self, status: i32, arguments: &str) -> Value {
        let run = self
            .run(&format!("oxtpack {arguments} --json"))
            .exits(status);
        let document = run.json();
        assert_eq!(document["schema"], 1);
        document
    }

    /// Every file below a folder, with its mode and content.
    pub fn snapshot(&self, relative: &str) -> Snapshot {
        let root = self.path(relative);
        let found = walkdir::WalkDir::new(&root).min_depth(1).into_iter();
        let entry = |path: &Path| {
            let name = path
                .strip_prefix(&root)
                .unwrap()
                .to_str()
                .unwrap()
                .to_owned();
            let mode = path.metadata().unwrap().permissions().mode() & 0o7777;
            (
                name,
                (mode, path.is_file().then(|| fs::read(path).unwrap())),
            )
        };
        Snapshot(found.map(|it| entry(it.unwrap().path())).collect())
    }
}

/// A mode for each path and, for a file, its content.
#[derive(PartialEq)]
pub struct Snapshot(pub BTreeMap<String, (u32, Option<Vec<u8>>)>);

impl Snapshot {
    /// For formats that hold no modes.
    pub fn contents(self) -> Self {
        Self(
            self.0
                .into_iter()
                .map(|(path, (_, content))| (path, (0, content)))
                .collect(),
        )
    }
}

impl std::fmt::Debug for Snapshot {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.iter().try_for_each(|(path, (mode, content))| {
            write!(
                formatter,
                "\n{mode:o} {path:?} {:x?}",
                content.as_deref().map(rawzip::crc32)
            )
        })
    }
}

#[derive(Debug)]
pub struct Run {
    script: String,
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(script: &str, output: Output) -> Self {
        Self {
            script: script.to_owned(),
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        let Self {
            script,
            stdout,
            stderr,
            ..
        } = &self;
        assert_eq!(self.status, Some(status), "{script}\n{stdout}{stderr}");
        self
    }

    /// Standard output, which must be JSON.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// Standard error must hold this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "{}\nno {text:?} in:\n{}",
            self.script,
            self.stderr
        );
        self
    }
}

/// For each item of a JSON list, some of its fields with spaces between them. It leaves out the
/// note `unknown-license`, which a package of nearly any extension of these tests gets.
pub fn fields(list: &Value, names: &[&str]) -> Vec<String> {
    let text = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    };
    let row = |item: &Value| Vec::from_iter(names.iter().map(|name| text(&item[name]))).join(" ");
    let is_kept = |item: &&Value| item["rule"] != "unknown-license" || item["severity"] != "note";
    list.as_array()
        .unwrap()
        .iter()
        .filter(is_kept)
        .map(row)
        .collect()
}

/// The findings of a report, each as its severity and rule.
pub fn findings(report: &Value) -> Vec<String> {
    fields(&report["findings"], &["severity", "rule"])
}

/// The findings of `check` for one extension.
#[track_caller]
pub fn judged(oxt: &Oxt, options: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", oxt);
    let run = sandbox.run(&format!("oxtpack check a.oxt {options} --json"));
    let found = findings(&run.json());
    run.exits(found.iter().any(|it| it.starts_with("error")).into());
    found
}

pub fn directories(report: &Value) -> Vec<String> {
    fields(&report["extensions"], &["directory"])
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

pub fn latin1(text: &str) -> Vec<u8> {
    Vec::from_iter(text.chars().map(|letter| u8::try_from(letter).unwrap()))
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// A sound extension's zip, with more entries.
pub fn sound_zip_with(entries: impl IntoIterator<Item = RawEntry>) -> Vec<u8> {
    raw_zip(&Vec::from_iter(
        Oxt::sound().raw().into_iter().chain(entries),
    ))
}

/// Text that compresses about as a word list does.
pub fn prose(random: &mut fastrand::Rng, size: usize) -> Vec<u8> {
    const WORDS: [&str; 16] = [
        "an", "ber", "co", "dis", "e", "ing", "ka", "lo", "ment", "pro", "st", "tion", "/S\n",
        "\n", "ung\n", "er\n",
    ];
    let words = std::iter::repeat_with(|| WORDS[random.usize(..16)]);
    words.flat_map(str::bytes).take(size).collect()
}

pub fn noise(random: &mut fastrand::Rng, size: usize) -> Vec<u8> {
    let mut bytes = vec![0; size];
    random.fill(&mut bytes);
    bytes
}
