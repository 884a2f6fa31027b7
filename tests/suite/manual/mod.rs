//! The manual is true: its commands and configs are run, and its links lead somewhere.
//!
//! A test takes a section's blocks with [`blocks`], and runs them with [`Sandbox::follow`]. An `sh`
//! or `toml` block whose section no test names must be in [`not_run::BLOCKS`].

mod deploying;
mod not_run;
mod packaging;
mod page;

use std::path::Path;

use page::{Block, Page, ROOT};

use crate::support::*;

/// The fenced blocks between a heading and the next, less those that are not run. Write `section`
/// as one literal, `"docs/PAGE.md#ANCHOR"`, since that is how a block is known to have a test.
#[track_caller]
pub fn blocks<const COUNT: usize>(section: &str) -> [String; COUNT] {
    let (path, _) = section.split_once('#').expect(section);
    let found = Page::read(path).blocks.into_iter();
    let wanted = found.filter(|block| block.section == section && !is_excused(block));
    let texts = Vec::from_iter(wanted.map(|block| block.text));
    texts.try_into().expect(section)
}

fn excuses(excuse: &not_run::Excuse, block: &Block) -> bool {
    let (path, start, _reason) = excuse;
    block.section.starts_with(&format!("{path}#")) && block.text.starts_with(start)
}

fn is_excused(block: &Block) -> bool {
    not_run::BLOCKS.iter().any(|excuse| excuses(excuse, block))
}

impl Sandbox {
    /// Holds the repository's `examples`.
    pub fn checkout() -> Self {
        let sandbox = Self::new();
        sandbox.ok(&format!("cp -r '{ROOT}/examples' ."));
        sandbox
    }

    /// Holds `vendor/dict-en.oxt` 2.0 and `vendor/tool.oxt` 1.4, which are sound and under the MIT
    /// licence, and an empty office in `root/usr/lib/libreoffice`.
    pub fn with_vendor() -> Self {
        let sandbox = Self::new();
        let licensed = |oxt: Oxt| oxt.file("LICENSE", "SPDX-License-Identifier: MIT\n");
        let dictionary = Oxt::new("dict-en", "2.0").dictionary("org.example.Words");
        sandbox.add("vendor/dict-en.oxt", &licensed(dictionary));
        sandbox.add("vendor/tool.oxt", &licensed(Oxt::new("tool", "1.4")));
        sandbox.mkdir("root/usr/lib/libreoffice/share/extensions");
        sandbox
    }

    /// Runs a block until a command fails. The home folder is `home` in the sandbox, a word such as
    /// `/usr/…` or `/opt/…` leads into `root` there, and `sudo` gives no rights.
    pub fn follow(&self, block: &str) -> Run {
        const FOLDERS: [&str; 6] = ["Applications", "etc", "home", "opt", "usr", "var"];
        let confined = FOLDERS.iter().fold(block.to_owned(), |script, folder| {
            script.replace(
                &format!(" /{folder}/"),
                &format!(" \"$SANDBOX\"/root/{folder}/"),
            )
        });
        self.mkdir("home");
        self.run(&format!(
            "export SANDBOX=\"$PWD\" HOME=\"$PWD/home\"
             unset XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME
             sudo() {{ \"$@\"; }}\n{confined}"
        ))
    }
}

/// The sections that have a command or a config, and that these sources do not name.
fn untested(page: &Page, tests: &str) -> Vec<String> {
    let is_untested = |block: &&Block| {
        matches!(block.language.as_str(), "sh" | "toml")
            && !is_excused(block)
            && !tests.contains(&format!("\"{}\"", block.section))
    };
    let blocks = page.blocks.iter().filter(is_untested);
    Vec::from_iter(blocks.map(|block| block.section.clone()))
}

fn broken_links(page: &Page) -> Vec<String> {
    let resolves = |link: &str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let has_anchor = |page: &Page| page.anchors.iter().any(|it| it == anchor);
        if file.is_empty() {
            return has_anchor(page);
        }
        let path = Path::new(&page.path).with_file_name(file);
        Path::new(ROOT).join(&path).exists()
            && (anchor.is_empty() || has_anchor(&Page::read(path.to_str().unwrap())))
    };
    let broken = page.links().into_iter().filter(|link| !resolves(link));
    Vec::from_iter(broken.map(|link| format!("{}: {link}", page.path)))
}

#[test]
fn every_command_and_config_has_a_test_or_a_reason() {
    let sources = page::files("tests/suite", "rs");
    let tests = String::from_iter(sources.iter().map(|path| page::read(path)));
    let pages = Page::all();
    for excuse in not_run::BLOCKS {
        let mut blocks = pages.iter().flat_map(|page| &page.blocks);
        assert!(blocks.any(|it| excuses(excuse, it)), "gone: {excuse:?}");
    }
    let untested = Vec::from_iter(pages.iter().flat_map(|page| untested(page, &tests)));
    assert_eq!(untested, [""; 0]);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let broken = Vec::from_iter(Page::all().iter().flat_map(broken_links));
    assert_eq!(broken, [""; 0]);
}

#[test]
fn the_readme_leads_to_every_page() {
    let mut pages = page::files("docs", "md");
    for (folder, index) in [("", "README.md"), ("docs/checks/", "docs/checks/README.md")] {
        for link in Page::read(index).links() {
            pages.retain(|path| path.strip_prefix(folder) != Some(link));
        }
    }
    assert_eq!(pages, [""; 0]);
}

#[test]
fn a_block_without_a_test_and_a_broken_link_are_noticed() {
    let page = Page::parse(
        "docs/a.md",
        "# It's `one`\n```sh\n# [a](comment)\n```\n## Two\n```toml\n```\n## Three\n```text\n```\n\
         [a](#its-one) [`b`](#four) [c](formats.md#receipts) [d](formats.md#two) [e](e.md) `[f](f)`",
    );
    assert_eq!(untested(&page, "\"docs/a.md#two\""), ["docs/a.md#its-one"]);
    assert_eq!(
        broken_links(&page),
        ["#four", "formats.md#two", "e.md"].map(|link| format!("docs/a.md: {link}"))
    );
}
