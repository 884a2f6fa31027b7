//! Python source and `pythonpath.zip`.

use super::{files, judge, listing};

/// The input is a component and what it can import, with the byte 0x1e between the files.
pub fn run(data: &[u8]) {
    const PATHS: [&str; 4] = [
        "a.py",
        "pythonpath/m.py",
        "pythonpath/p/__init__.py",
        "pythonpath/p/m.py",
    ];

    let mut tree = listing(&[("a.py", "uno-component;type=Python")]);
    for (path, content) in PATHS.into_iter().zip(files(data)) {
        tree.put(path, content.to_vec());
    }
    tree.put("pythonpath.zip", data.to_vec());
    judge(tree);
}
