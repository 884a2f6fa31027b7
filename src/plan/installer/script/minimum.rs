//! An extension is not installed into an office that is too old for it. An office whose version
//! cannot be read is given the benefit of the doubt.

use std::collections::HashMap;

use super::office::{Place, launcher};
use super::{Below, Gives, Lookup, Reach, Script};
use crate::plan::installer::{Product, version};

type FileVersion = [u16; 4];

impl Script {
    pub(super) fn require_office_version(&mut self, product: &Product, reach: Reach) {
        let mut searched = HashMap::new();
        for extension in product.extensions() {
            let Some(last) = extension.office_minimum.and_then(last_before) else {
                continue;
            };
            let subject = format!("TOOOLD{}", searched.len());
            let is_too_old = searched.entry(last).or_insert_with(|| match reach {
                Reach::Disk => self.look_at_launcher(product, &subject, last),
                Reach::Registry => self.look_for_series(&subject, last),
            });
            let (id, office) = (extension.id.as_str(), product.office);
            let numbers = version::numbers(extension.office_minimum.unwrap_or_default());
            let needed = Vec::from_iter(numbers.iter().take(4).map(u32::to_string)).join(".");
            self.refuse(
                &format!("{} AND ({is_too_old})", extension.is_added()),
                &format!("{id} needs {office} {needed} or later, and the one in [INSTALLLOCATION] is older. Upgrade the office first, or pass REMOVE={id}."),
            );
        }
    }

    /// The launcher's file version is that of the office.
    fn look_at_launcher(&mut self, product: &Product, subject: &str, last: FileVersion) -> String {
        let conditions = Place::ALL.map(|place| {
            let versions = [[0, 0, 0, 1], last].map(|it| it.map(|n| n.to_string()).join("."));
            let below = Below {
                versions: Some(versions),
                ..launcher()
            };
            let found = self.look(product, place, subject, below);
            format!("({} AND {found})", place.is_chosen())
        });
        conditions.join(" OR ")
    }

    /// LibreOffice registers its launcher under the number of its series. Of several offices that
    /// are too old, this finds the latest.
    fn look_for_series(&mut self, property: &str, last: FileVersion) -> String {
        let counted = (3..=7).flat_map(|major| (0..=6).map(move |minor| (major, minor)));
        let dated = (24..=99).flat_map(|year| [(year, 2), (year, 8)]);
        let is_too_old = |&(major, minor): &_| [major, minor, u16::MAX, u16::MAX] <= last;
        for (major, minor) in counted.chain(dated).take_while(is_too_old) {
            let key = format!(r"SOFTWARE\LibreOffice\LibreOffice\{major}.{minor}");
            self.read(property, Lookup::new(&key, "Path", Gives::Text));
        }
        format!("{property} ~<< INSTALLLOCATION")
    }
}

/// The greatest version below this one, if there is any.
fn last_before(minimum: &str) -> Option<FileVersion> {
    let numbers = version::numbers(minimum);
    let part = |index| (*numbers.get(index).unwrap_or(&0)).min(u16::MAX.into());
    let whole = (0..4).fold(0, |whole, index| whole << 16 | u64::from(part(index)));
    let last = whole.checked_sub(1).filter(|&last| last > 0)?;
    Some([48, 32, 16, 0].map(|shift| (last >> shift) as u16))
}
