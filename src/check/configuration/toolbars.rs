//! Apache OpenOffice gives a toolbar a title, and its items a node of their own. Many extensions
//! hold both that layout and LibreOffice's, in one file or in two.

use super::applied::{ApacheItems, Applied};
use super::applier::{Applier, IGNORED_SETTING};
use crate::base::limits;
use crate::base::xml::Element;
use crate::check::Checker;
use crate::diagnostic::Harm;
use crate::extension::configuration::tag;
use crate::extension::declared::menus::Menus;
use crate::target::LIBREOFFICE;

impl Applier<'_, '_> {
    pub(crate) fn is_apache_toolbar_part(
        &mut self,
        name: &str,
        toolbar: &Element,
        part: &Element,
    ) -> bool {
        let is_toolbar = matches!(&self.path[..], [component, _, set, _]
            if component == "org.openoffice.Office.Addons"
                && matches!(set.as_str(), "OfficeToolBar" | "OfficeNotebookBar"));
        let is_items = is_toolbar && name == "ToolBarItems" && nodes_in(part) > 0;
        if is_items && self.checker.target.product.name == LIBREOFFICE.name && self.hold_path(part)
        {
            self.losses += 1;
            let path = self.path.join("/");
            let message =
                format!("`{path}` has items in `ToolBarItems`, which only Apache OpenOffice reads");
            self.apache_items.push(ApacheItems {
                message: limits::abridged(message),
                at: part.at.clone(),
                is_alone: toolbar.children.len() <= 2 && nodes_in(toolbar) == 1,
            });
        }
        is_items || (is_toolbar && tag(part) == "prop")
    }
}

fn nodes_in(element: &Element) -> usize {
    let children = element.children.iter();
    children.filter(|child| tag(child) == "node").count()
}

pub(crate) fn report_apache_items(checker: &mut Checker, applied: &Applied) {
    let serves_libreoffice = Menus::read(&applied.settings).has_buttons();
    for items in &applied.apache_items {
        let finding = checker
            .report(IGNORED_SETTING, &items.message)
            .at(&items.at);
        finding.help("for LibreOffice, put the items directly in the toolbar's node");
        finding.harm(Harm::partial_if(items.is_alone && !serves_libreoffice));
    }
}
