//! The commands and configs of the manual that no test runs.

/// A page, how the block begins, and why it is not run.
pub type Excuse = (&'static str, &'static str, &'static str);

pub const BLOCKS: &[Excuse] = &[
    ("README.md", "cargo test", "it is what runs these tests"),
    (
        "docs/linux.md",
        ".ci/list-debian-extensions",
        "it downloads the contents of two Debian releases, and rewrites a source file",
    ),
];

/// Pages whose tests are still to come.
pub const PAGES: &[&str] = &[
    "docs/architecture.md",
    "docs/authors.md",
    "docs/checks/configuration.md",
    "docs/library.md",
    "docs/office.md",
    "docs/offices.md",
    "docs/performance.md",
    "docs/status.md",
    "docs/sync.md",
    "docs/verify.md",
    "docs/windows.md",
    "docs/wix.md",
];
