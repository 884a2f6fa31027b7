//! Basic libraries, their code and their dialogs.

mod code;
mod dialogs;
mod libraries;

use super::case::Case;
use super::harness::effect_tests;
use crate::support::*;

effect_tests!(cases);

pub fn cases() -> Vec<Case> {
    let topics = [libraries::cases(), code::cases(), dialogs::cases()];
    topics.into_iter().flatten().collect()
}

fn index(library: &str, member: &str) -> String {
    format!(
        "<?xml version='1.0' encoding='UTF-8'?>\n\
         <library:library xmlns:library='http://openoffice.org/2000/library' library:name='{library}' \
         library:readonly='false' library:passwordprotected='false'>\n\
         <library:element library:name='{member}'/>\n</library:library>\n"
    )
}

fn module(code: &str) -> String {
    let text = escape(code);
    format!(
        "<script:module xmlns:script='http://openoffice.org/2000/script' script:name='Code'>\n\
         {text}\n</script:module>\n"
    )
}

const MAIN: &str = "Function Main\n  Main = \"ok\"\nEnd Function";

/// Its library has the macro `Code.Main`.
pub fn with_library(extension: &str, library: &str) -> Oxt {
    Oxt::new(extension, "1")
        .entry("basic-library", &format!("{library}/"))
        .file(&format!("{library}/script.xlb"), index(library, "Code"))
        .file(&format!("{library}/Code.xba"), module(MAIN))
}

/// Replaces text in a file of the library that is named after the tag.
fn edit(
    file: &'static str,
    old: &'static str,
    new: &'static str,
) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, tag| oxt.replace(&format!("{tag}/{file}"), old, new)
}
