//! An installer leaves alone what others have put into the office. One identifier in two
//! directories makes the office restart without end, and in one directory two packages overwrite
//! and delete each other's files.

use super::choice::had;
use super::office::Place;
use super::order::UNRANKED;
use super::{Below, Gives, Lookup, Reach, Script};
use crate::base::names::DESCRIPTION;
use crate::plan::Receipt;
use crate::plan::installer::Product;
use crate::plan::installer::product::ExtensionFeature;

impl Script {
    pub(super) fn spare_neighbours(&mut self, product: &Product, reach: Reach) {
        self.properties.push(("OwnClaim", product.claim_start()));
        for (number, extension) in product.extensions().enumerate() {
            self.respect_claims(product, number, extension);
            if reach == Reach::Disk {
                self.respect_directory(product, number, extension);
            }
        }
    }

    fn respect_claims(&mut self, product: &Product, number: usize, extension: &ExtensionFeature) {
        let (id, is_added) = (extension.id.as_str(), extension.is_added());
        for (subject, name) in [
            ("directory", extension.directory_mark()),
            ("identifier", extension.identifier_mark()),
        ] {
            let claim = format!("{}CLAIM{number}", subject.to_uppercase());
            let lookup = Lookup::new(&product.shared_key, name.as_str(), Gives::Text);
            self.read(&claim, lookup);
            self.refuse(
                &format!("{is_added} AND {claim} ~>> INSTALLLOCATION AND NOT ({claim} ~<< OwnClaim)"),
                &format!("The package [{claim}] has an extension with the {subject} of {id}. Remove that package first, or pass REMOVE={id}."),
            );
        }
    }

    /// A folder with no description is only what a removed extension has left.
    fn respect_directory(
        &mut self,
        product: &Product,
        number: usize,
        extension: &ExtensionFeature,
    ) {
        let (id, is_added, had) = (extension.id.as_str(), extension.is_added(), had(number));
        let (folder, directory) = (product.folder, extension.directory);
        for place in Place::ALL {
            let below = Below::file(&format!("{folder}/{directory}"), DESCRIPTION);
            let found = self.look(product, place, &format!("HAS{number}"), below);
            let below = Below::file(folder, &Receipt::name(directory));
            let receipt = self.look(product, place, &format!("RECEIPT{number}"), below);
            // An office can be moved with all that is in it.
            let is_ours =
                format!("{had} ~= INSTALLLOCATION OR ({receipt} AND ({had} OR {UNRANKED}))");
            self.refuse(
                &format!("{is_added} AND {} AND {found} AND NOT ({is_ours})", place.is_chosen()),
                &format!("[{found}] is of an extension that [ProductName] did not install. Remove that extension first, or pass REMOVE={id}."),
            );
        }
    }
}
