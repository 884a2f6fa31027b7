//! The commands and configs of the manual that no test runs.

/// A page, how the block begins, and why it is not run.
pub type Excuse = (&'static str, &'static str, &'static str);

pub const BLOCKS: &[Excuse] = &[
    ("README.md", "cargo test", "it is what runs these tests"),
    (
        "docs/library.md",
        "cargo build",
        "`.ci/run` builds and tests the program with these features",
    ),
    (
        "docs/architecture.md",
        ".ci/get-windows-toolchain",
        "`.ci/run` takes these steps itself",
    ),
    (
        "docs/architecture.md",
        ".ci/get-office",
        "`.ci/run` takes these steps itself",
    ),
    (
        "docs/architecture.md",
        "cargo fuzz",
        "it needs cargo-fuzz, and runs for ten minutes",
    ),
    (
        "docs/performance.md",
        "cargo bench",
        "it needs a release build, and no test is timed",
    ),
];
