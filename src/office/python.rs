//! Which Python an installation runs.

use std::path::Path;

use super::image::Image;
use crate::base::layout::Layout;
use crate::extension::native::library::Library;

/// Distributions link one or both with their Python.
const BRIDGES: [&str; 2] = ["libpyuno.so", "libpythonloaderlo.so"];

/// Its minor version of Python 3. `None` if its files do not show one.
pub(crate) fn read(root: &Path, layout: &Layout) -> Option<u8> {
    let image = Image::around(root);
    let linked = |bridge| {
        let bytes = image.read(Path::new(layout.programs).join(bridge))?;
        let needed = Library::parse(&bytes).ok()?.needed;
        needed.iter().find_map(|name| minor_in(name))
    };
    // An upgrade can leave the folder of an older Python behind.
    let brought = || {
        let names = image.names(layout.python);
        (names.iter().filter_map(|name| minor_in(name.to_str()?))).max()
    };
    BRIDGES.into_iter().find_map(linked).or_else(brought)
}

/// In a name such as `libpython3.11.so.1.0`, `python-core-3.10.17` or `3.10`.
fn minor_in(name: &str) -> Option<u8> {
    let mut starts = ["libpython3.", "python-core-3.", "3."].into_iter();
    let rest = starts.find_map(|start| name.strip_prefix(start))?;
    let mut numbers = rest.split(|c: char| !c.is_ascii_digit());
    numbers.next()?.parse().ok()
}
