//! `script.xlb` and `dialog.xlb`.

use super::{
    Refused, attribute, located, require_choice, require_name, require_no_children, required,
};
use crate::base::xml::Element;
use crate::extension::Located;

const LIBRARY: &str = "http://openoffice.org/2000/library";

pub(crate) struct Index {
    pub name: Located<String>,
    pub is_protected: bool,
    /// The modules or dialogs, without a suffix.
    pub members: Vec<Located<String>>,
}

impl Index {
    pub(crate) fn read(root: &Element) -> Result<Self, Refused> {
        require_name(root, LIBRARY, &["library"])?;
        for flag in ["readonly", "passwordprotected", "preload"] {
            require_choice(root, LIBRARY, flag, "true false")?;
        }
        let mut members = Vec::new();
        for child in &root.children {
            require_name(child, LIBRARY, &["element"])?;
            require_no_children(child)?;
            members.extend(attribute(child, LIBRARY, "name").map(|name| located(name, child)));
        }
        Ok(Self {
            name: located(required(root, LIBRARY, "name")?, root),
            is_protected: attribute(root, LIBRARY, "passwordprotected") == Some("true"),
            members,
        })
    }
}
