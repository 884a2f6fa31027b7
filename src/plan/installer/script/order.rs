//! An installer removes any other release that it finds, so it must not start where a later one is.

use super::{Gives, Lookup, Script, marks};
use crate::plan::installer::Product;

/// The installed release is from an oxtpack that noted only its location.
pub(crate) const UNRANKED: &str = "Unranked";

impl Script {
    /// `Plan::check_upgrade_of` foretells this.
    pub(super) fn keep_order(&mut self, product: &Product) {
        let note = |name| Lookup::new(&product.own_key, name, Gives::Text);
        self.properties.push(("Rank", product.rank.clone()));
        self.read("EARLIERRANK", note(marks::RANK));
        self.set(UNRANKED, "1", "EARLIERLOCATION AND NOT EARLIERRANK");
        let is_later = if product.has_given_version {
            self.read("EARLIERVERSION", note(marks::VERSION));
            "LATERRELEASE OR (EARLIERVERSION = ProductVersion AND EARLIERRANK > Rank)"
        } else if product.metadata.epoch > 0 {
            // The numbers begin anew, so those of an unranked release say nothing.
            "EARLIERRANK > Rank"
        } else {
            "EARLIERRANK > Rank OR (LATERRELEASE AND NOT EARLIERRANK)"
        };
        self.refuse(
            &format!("NOT Installed AND ({is_later})"),
            "A later version of [ProductName] is installed. To go back to this one, remove it first.",
        );
    }
}
