//! Where the office is. Its root is a folder that holds `program`.

use super::{Below, Gives, Lookup, Reach, Script, marks};
use crate::plan::installer::Product;

/// Where the office may be, in the order of preference. All searches run before one is chosen, so
/// a question about the office is asked of each.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// On the command line.
    Given,
    /// That of the installed release.
    Earlier,
    /// By the office's own installer.
    Registered,
}

impl Place {
    pub(crate) const ALL: [Self; 3] = [Self::Given, Self::Earlier, Self::Registered];

    /// The properties that tell of it begin so.
    fn name(self) -> &'static str {
        match self {
            Self::Given => "GIVEN",
            Self::Earlier => "EARLIER",
            Self::Registered => "REGISTERED",
        }
    }

    pub(crate) fn is_chosen(self) -> String {
        format!(r#"OFFICEPLACE = "{}""#, self.name())
    }

    fn root(self, product: &Product) -> Option<Lookup> {
        match self {
            Self::Given => None,
            Self::Earlier => Some(Lookup::new(
                &product.own_key,
                marks::LOCATION,
                Gives::Folder,
            )),
            Self::Registered => Some(Lookup::new(product.office_key, "", Gives::Parent)),
        }
    }
}

/// A removed office can leave its `program` folder behind.
const HAS_LEFT: &str = "(REGISTEREDLAUNCHER AND NOT EARLIERLAUNCHER)";
/// An earlier oxtpack noted the registered root as `program\..\`.
const IS_ROUNDABOUT: &str = r#"(EARLIERLOCATION >< "\..\")"#;

pub(crate) fn launcher() -> Below {
    Below::file("program", "soffice.exe")
}

impl Script {
    pub(super) fn find_office(&mut self, product: &Product, reach: Reach) {
        let earlier = Lookup::new(&product.own_key, marks::LOCATION, Gives::Text);
        self.read("EARLIERLOCATION", earlier);
        self.search("REGISTEREDROOT", Place::Registered.root(product), None);
        match reach {
            Reach::Disk => self.look_on_disk(product),
            Reach::Registry => self.look_in_registry(product),
        }
        self.choose_place();
        self.refuse_without_office(product);
    }

    /// Returns the property that the search sets.
    pub(super) fn look(
        &mut self,
        product: &Product,
        place: Place,
        subject: &str,
        below: Below,
    ) -> String {
        let property = format!("{}{subject}", place.name());
        self.search(&property, place.root(product), Some(below));
        property
    }

    fn look_on_disk(&mut self, product: &Product) {
        for place in Place::ALL {
            let program = Below {
                folder: "program".to_owned(),
                ..Below::default()
            };
            self.look(product, place, "PROGRAM", program);
        }
        for place in [Place::Earlier, Place::Registered] {
            self.look(product, place, "LAUNCHER", launcher());
        }
    }

    /// A folder that the registry does not name is judged by its path.
    fn look_in_registry(&mut self, product: &Product) {
        let folder = |key, name| Lookup::new(key, name, Gives::Folder);
        self.read("REGISTEREDPROGRAM", folder(product.office_key, ""));
        self.read("EARLIERPROGRAM", folder(&product.own_key, marks::PROGRAM));
        self.search("EARLIERROOT", Place::Earlier.root(product), None);
        let is_likely = format!("Unranked AND EARLIERROOT AND NOT {IS_ROUNDABOUT}");
        self.set("EARLIERPROGRAM", "1", &is_likely);
        self.set("GIVENPROGRAM", "1", "INSTALLLOCATION");
        for inner in ["program", "share", r"share\extensions"] {
            let ends = [r"", r"\"].map(|end| format!(r#"INSTALLLOCATION ~>> "\{inner}{end}""#));
            self.set("GIVENPROGRAM", "[Nothing]", &ends.join(" OR "));
        }
    }

    /// Windows cannot move what is installed, so only a new release follows the office.
    fn choose_place(&mut self) {
        self.secure
            .extend(["INSTALLLOCATION", "OFFICEPLACE"].map(str::to_owned));
        self.set(
            "Elsewhere",
            "1",
            "Installed AND EARLIERLOCATION AND INSTALLLOCATION AND NOT (EARLIERLOCATION ~<< INSTALLLOCATION)",
        );
        let is_live = format!(
            "EARLIERPROGRAM AND NOT {HAS_LEFT} AND NOT (REGISTEREDPROGRAM AND {IS_ROUNDABOUT})"
        );
        for (place, condition) in [
            (Place::Earlier, "Installed AND EARLIERLOCATION"),
            (Place::Given, "INSTALLLOCATION"),
            (Place::Earlier, &is_live),
            (Place::Registered, "REGISTEREDPROGRAM AND REGISTEREDROOT"),
        ] {
            let condition = format!("NOT OFFICEPLACE AND {condition}");
            self.set("OFFICEPLACE", place.name(), &condition);
        }
        for (place, root) in [
            (Place::Earlier, "[EARLIERLOCATION]"),
            (Place::Registered, "[REGISTEREDROOT]"),
        ] {
            self.set("INSTALLLOCATION", root, &place.is_chosen());
        }
    }

    /// A removal needs no office.
    fn refuse_without_office(&mut self, product: &Product) {
        self.set(
            "Removing",
            "1",
            r#"Installed AND (REMOVE ~= "ALL" OR (REMOVE AND NOT ADDLOCAL AND NOT REINSTALL))"#,
        );
        let (office, bits) = (product.office, product.bits);
        let (given, earlier) = (Place::Given.is_chosen(), Place::Earlier.is_chosen());
        for (when, message) in [
            (
                "NOT OFFICEPLACE".to_owned(),
                format!(
                    "{office} ({bits}-bit) was not found. Install it first, or give its folder as INSTALLLOCATION on the command line."
                ),
            ),
            (
                format!("{given} AND NOT GIVENPROGRAM"),
                format!(
                    "[INSTALLLOCATION] is not the root of {office}. As INSTALLLOCATION, give the folder that holds its program folder."
                ),
            ),
            (
                format!("{earlier} AND (NOT EARLIERPROGRAM OR {HAS_LEFT})"),
                format!(
                    "{office} is no longer in [INSTALLLOCATION]. Remove [ProductName], and install it again."
                ),
            ),
            (
                "Elsewhere".to_owned(),
                "[ProductName] is installed in [INSTALLLOCATION]. To move it, remove it first."
                    .to_owned(),
            ),
        ] {
            self.refuse(&format!("NOT Removing AND {when}"), &message);
        }
    }
}
