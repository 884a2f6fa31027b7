//! Fonts, which the office loads from no extension.

use super::super::resolver::Resolver;
use crate::base::litter::is_litter;
use crate::diagnostic::Rule;
use crate::extension::declared::paths::ends_in_any;
use crate::source::file_name;

pub(crate) const UNLOADED_FONT: &Rule = &Rule {
    name: "unloaded-font",
    summary: "The extension carries a font that none of its own code or pages uses.",
    effect: "the office loads no font from an extension, and shows the text in another",
    fix: "install the font on the system, or embed it in each template with File > Properties > Font",
    ..Rule::WARNING
};

const FONTS: &str = ".ttf .otf .ttc .otc .pfb";
/// What can use a font, besides the code that the office loads.
const PAGES: &str = ".css .html .htm .xhp .svg .js .bsh .tex .sty .sh .bat .ps1";

pub(super) fn check(resolver: &mut Resolver) {
    let extension = resolver.checker.extension;
    let ending_in = |endings| {
        let paths = extension.tree.files().map(|(path, _)| &**path);
        paths.filter(move |path| ends_in_any(path, endings) && !is_litter(path))
    };
    let fonts = Vec::from_iter(ending_in(FONTS));
    let Some(first) = fonts.first() else {
        return;
    };
    // Code may put the names together, so any mention of an ending counts for all.
    let mentions = |text: String| FONTS.split(' ').any(|ending| text.contains(ending));
    let is_used =
        |font: &&str| font.contains("pythonpath/") || resolver.code_may_name(file_name(font));
    if FONTS
        .split(' ')
        .any(|ending| resolver.code_may_name(ending))
        || fonts.iter().all(is_used)
        || ending_in(".jar").next().is_some()
        || ending_in(PAGES).any(|page| extension.text(page).is_none_or(mentions))
    {
        return;
    }
    let message = match fonts.len() - 1 {
        0 => format!("the office does not load the font `{first}`"),
        more => format!("the office does not load the font `{first}`, nor {more} more"),
    };
    resolver
        .checker
        .report(UNLOADED_FONT, message)
        .in_file(first);
}
