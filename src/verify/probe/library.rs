//! The probe as one more bundled extension, which is all that every build of the office can run.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::MODULES;
use crate::base::error::{IoContext, Result};
use crate::base::names::MANIFEST;
use crate::base::xml::escape;
use crate::extension::{manifest, media_type};

/// Of its directory and of its library.
pub(crate) const NAME: &str = "OxtpackProbe";

/// The arguments that make the office run it.
pub(crate) fn macro_urls() -> [String; 2] {
    ["RunSteps", "SayEnded"].map(|name| format!("macro:///{NAME}.Main.{name}"))
}

/// Writes it among the extensions, able to call these of its functions.
pub(crate) fn write(extensions: &Path, calls: &BTreeSet<&str>) -> Result<()> {
    let dispatcher = dispatcher(calls);
    let modules = [MODULES, &[("Calls", &dispatcher)]].concat();
    let mut files = vec![
        (MANIFEST.to_owned(), manifest_text()),
        (format!("{NAME}/script.xlb"), index(&modules)),
        ("tasks.py".to_owned(), include_str!("tasks.py").to_owned()),
    ];
    for (name, code) in modules {
        files.push((format!("{NAME}/{name}.xba"), module(name, code)));
    }
    for (inner, text) in files {
        let path = extensions.join(NAME).join(inner);
        let folder = path.parent().unwrap_or(extensions);
        fs::create_dir_all(folder).cannot("create", folder)?;
        fs::write(&path, text).cannot("write", &path)?;
    }
    Ok(())
}

/// Basic cannot call a function of a module by a name in a variable.
fn dispatcher(calls: &BTreeSet<&str>) -> String {
    let case = |call| format!("Case \"{call}\" : Perform = {call}(arguments)\n");
    format!(
        "Function Perform(functionName As String, arguments As Variant) As String\n\
         Select Case functionName\n{}End Select\nEnd Function\n",
        String::from_iter(calls.iter().map(case))
    )
}

fn manifest_text() -> String {
    format!(
        r#"<manifest:manifest xmlns:manifest="{}"><manifest:file-entry manifest:full-path="{NAME}/" manifest:media-type="{}basic-library"/></manifest:manifest>"#,
        manifest::NAMESPACE,
        media_type::PREFIX
    )
}

fn index(modules: &[(&str, &str)]) -> String {
    let element = |(name, _): &(&str, &str)| format!(r#"<library:element library:name="{name}"/>"#);
    format!(
        r#"<library:library xmlns:library="http://openoffice.org/2000/library" library:name="{NAME}" library:readonly="true" library:passwordprotected="false">{}</library:library>"#,
        String::from_iter(modules.iter().map(element))
    )
}

fn module(name: &str, code: &str) -> String {
    format!(
        r#"<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{name}" script:language="StarBasic">{}</script:module>"#,
        escape(code)
    )
}
