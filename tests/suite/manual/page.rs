//! Reads the manual's Markdown.

use std::fs;
use std::path::Path;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Page {
    /// From the top of the repository.
    pub path: String,
    pub anchors: Vec<String>,
    pub blocks: Vec<Block>,
    /// All that is outside the blocks.
    pub prose: String,
}

pub struct Block {
    /// The page and the heading above the block, as in `docs/PAGE.md#ANCHOR`.
    pub section: String,
    pub language: String,
    pub text: String,
}

impl Page {
    pub fn all() -> Vec<Self> {
        let paths = ["README.md", "CHANGELOG.md"].map(str::to_owned).into_iter();
        Vec::from_iter(paths.chain(files("docs", "md")).map(|it| Self::read(&it)))
    }

    pub fn read(path: &str) -> Self {
        Self::parse(path, &read(path))
    }

    pub fn parse(path: &str, text: &str) -> Self {
        let (mut anchors, mut blocks, mut prose) = (Vec::new(), Vec::new(), String::new());
        let is_fence = |line: &str| line.trim_start().starts_with("```");
        let mut lines = text.split_inclusive('\n');
        while let Some(line) = lines.next() {
            if is_fence(line) {
                blocks.push(Block {
                    section: format!("{path}#{}", anchors.last().expect("a title")),
                    language: line.trim().trim_start_matches('`').to_owned(),
                    text: lines.by_ref().take_while(|it| !is_fence(it)).collect(),
                });
                continue;
            }
            if line.starts_with('#') {
                anchors.push(anchor(line.trim_start_matches('#').trim()));
            }
            prose += line;
        }
        Self {
            path: path.to_owned(),
            anchors,
            blocks,
            prose,
        }
    }

    /// Where its links lead, but for those to the web.
    pub fn links(&self) -> Vec<&str> {
        let outside_code = self.prose.split('`').step_by(2);
        let starts = outside_code.flat_map(|text| text.split("](").skip(1));
        let targets = starts.filter_map(|rest| Some(rest.split_once(')')?.0));
        Vec::from_iter(targets.filter(|target| !target.contains("://")))
    }
}

/// As GitHub derives it.
fn anchor(heading: &str) -> String {
    let mut anchor = heading.to_lowercase().replace(' ', "-");
    anchor.retain(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    anchor
}

pub fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).expect(path)
}

/// The paths below a folder of the repository that have this ending.
pub fn files(folder: &str, ending: &str) -> Vec<String> {
    let found = walkdir::WalkDir::new(Path::new(ROOT).join(folder)).sort_by_file_name();
    let paths = found.into_iter().map(|it| it.unwrap().into_path());
    let wanted = paths.filter(|path| path.extension().is_some_and(|it| it == ending));
    Vec::from_iter(wanted.map(|path| path.strip_prefix(ROOT).unwrap().display().to_string()))
}
