//! Text formats, from `templates/`.

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value};
use serde::Serialize;

macro_rules! templates {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates/", $name)))),*]
    };
}

const TEMPLATES: [(&str, &str); 11] = templates![
    "changelog",
    "control",
    "copyright",
    "files.wxi",
    "fragment.wxs",
    "head.wxi",
    "oxtpack.toml",
    "package.spec",
    "product.wxs",
    "script.wxi",
    "tags.spec"
];

/// Every value passes through `escape`, so that no template can forget it.
pub(crate) fn render(name: &str, values: &impl Serialize, escape: fn(&str) -> String) -> String {
    try_render(name, Serde(values).into(), escape).expect("the templates are valid")
}

fn try_render(
    name: &str,
    values: Value,
    escape: fn(&str) -> String,
) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    let mut syntax = SyntaxConfig::builder();
    syntax.trim_blocks(true).lstrip_blocks(true);
    environment.set_syntax(syntax.keep_trailing_newline(true).build()?);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|_| AutoEscape::None);
    environment.set_formatter(move |out, _, value| Ok(out.write_str(&escape(&value.to_string()))?));
    environment.set_loader(|name| {
        let found = TEMPLATES.iter().find(|(known, _)| *known == name);
        Ok(found.map(|(_, text)| (*text).to_owned()))
    });
    environment.get_template(name)?.render(values)
}

/// For formats in which each line is a field or a directive: no value can begin another.
pub(crate) fn within_line(text: &str) -> String {
    text.replace(['\n', '\r'], " ")
}

pub(crate) fn date(time: u32, pattern: &str) -> String {
    let time = chrono::DateTime::from_timestamp_secs(time.into()).unwrap_or_default();
    time.format(pattern).to_string()
}
