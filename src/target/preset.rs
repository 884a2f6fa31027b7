//! Each distribution's conventions, from `presets.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::base::suggest;
use crate::extension::dependency::Product;
use crate::extension::version::Version;

static PRESETS: LazyLock<BTreeMap<String, Preset>> =
    LazyLock::new(|| toml::from_str(include_str!("presets.toml")).expect("the presets are valid"));

/// `presets.toml` explains each field.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Preset {
    pub product: Product,
    pub prefix: String,
    pub prefix_32: Option<String>,
    pub name_prefix: String,
    pub office: String,
    pub epochs: Vec<Epoch>,
    pub python: Vec<String>,
    pub python_macros: Vec<String>,
    pub java: Vec<String>,
}

#[derive(Debug, Deserialize)]
pub struct Epoch {
    pub since: Version,
    pub epoch: u32,
}

impl Preset {
    pub fn debian() -> &'static Self {
        &PRESETS["debian"]
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Name(#[serde(skip)] &'static Preset);

impl Name {
    pub fn preset(self) -> &'static Preset {
        self.0
    }
}

impl TryFrom<String> for Name {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let unknown = || suggest::unknown("preset", &name, PRESETS.keys().map(String::as_str));
        PRESETS.get(&name).map(Self).ok_or_else(unknown)
    }
}
