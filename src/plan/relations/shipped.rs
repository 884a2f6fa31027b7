//! The bundled extensions that Debian's own packages ship.

use crate::target::{Family, Preset};

/// Where they lie.
pub fn folder() -> String {
    let debian = Preset::usual_for(Family::Deb);
    format!("{}/{}", debian.prefix, debian.layout.extensions)
}

#[derive(Clone, Copy)]
pub struct Shipped {
    pub package: &'static str,
    pub directory: &'static str,
    pub identifier: &'static str,
}

pub fn extensions() -> impl Iterator<Item = Shipped> {
    let lines = include_str!("shipped.txt").lines();
    let rows = lines.filter(|line| !line.starts_with('#'));
    rows.map(|row| {
        let mut cells = row.split('\t');
        let mut cell = || cells.next().expect("a row has three cells");
        Shipped {
            package: cell(),
            directory: cell(),
            identifier: cell(),
        }
    })
}
