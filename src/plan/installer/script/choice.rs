//! Which extensions a machine gets.
//!
//! Given `REMOVE`, Windows selects no feature and carries none over, and with wixl it never carries
//! any over. So the installer spells out `ADDLOCAL` itself.

use super::order::UNRANKED;
use super::{Gives, Lookup, Reach, Script, marks};
use crate::plan::installer::Product;

impl Script {
    pub(super) fn choose_features(&mut self, product: &Product, reach: Reach) {
        let note = |name: &str| Lookup::new(&product.own_key, name, Gives::Text);
        self.read("EARLIEROFFER", note(marks::OFFER));
        self.secure.push("EARLIEROFFER".to_owned());
        // A transform can change the defaults, which then only Windows knows.
        self.set(
            "Choosing",
            "1",
            r#"NOT (Installed OR ADDLOCAL OR ADDDEFAULT OR ADVERTISE OR REMOVE ~= "ALL") AND (REMOVE OR (EARLIEROFFER AND NOT TRANSFORMS))"#,
        );
        self.set("Preselected", "1", "Choosing");
        self.set("Unwanted", ",[REMOVE],", "Choosing");
        self.set("ADDLOCAL", "Extensions", "Choosing");
        for (number, extension) in product.extensions().enumerate() {
            let (id, mut had) = (extension.id.as_str(), had(number));
            self.read(&had, note(extension.directory_mark().as_str()));
            if reach == Reach::Disk {
                // `spare_neighbours` looks for the receipt.
                had += &format!(" OR ({UNRANKED} AND EARLIERRECEIPT{number})");
            }
            let mut is_new = format!(r#"NOT (EARLIEROFFER >< ",{id},")"#);
            if !extension.is_default {
                is_new += " AND INSTALLLEVEL >= 1000";
            }
            let mut condition = format!("Choosing AND ({had} OR ({is_new}))");
            if let Some(group) = &extension.group {
                condition += &format!(r#" AND NOT (Unwanted >< ",{},")"#, group.as_str());
            }
            self.set("ADDLOCAL", &format!("[ADDLOCAL],{id}"), &condition);
        }
        // With more than a progress bar, Windows writes `ADDLOCAL` itself between the two halves.
        self.refuse(
            r#"ADDLOCAL AND UILevel < 4 AND NOT (Choosing OR ADDLOCAL ~= "ALL" OR ADDLOCAL >< "Ext_")"#,
            "ADDLOCAL names no extension, and a group does not bring its members. Give each extension's id, or ALL.",
        );
    }
}

/// The root in which the installed release has this directory, if it has.
pub(crate) fn had(number: usize) -> String {
    format!("HAD{number}")
}
