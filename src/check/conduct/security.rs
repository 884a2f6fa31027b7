//! What an extension changes in the settings that protect the office's users.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Bounded;
use crate::extension::configuration::PACKAGE;
use crate::extension::settings::{Node, Property, Settings, UPDATE_CHECK};

/// A change to a setting that bears on security.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SecuritySetting {
    /// Such as `org.openoffice.Office.Common/Security/Scripting/MacroSecurityLevel`.
    pub path: String,
    /// What is done to it.
    pub operation: SettingOperation,
    /// As it is written, if the operation is `Set`.
    pub value: Option<String>,
    /// Whether it or a node above it is finalized, so that no user can change it.
    pub locked: bool,
}

/// What is done to a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SettingOperation {
    /// It gets a value.
    Set,
    /// It gets a password or a key, which an audit does not repeat.
    SetSecret,
    /// It gets no value, or one from outside the extension.
    Clear,
    /// It is a new member of a set, with nothing in it but its name.
    Add,
    /// It takes the place of any member of that name.
    Replace,
    /// It is taken away.
    Remove,
    /// It stays as it is, and is locked.
    Lock,
    /// An operation that a later oxtpack has put in a record.
    #[serde(other)]
    Other,
}

impl SecuritySetting {
    /// What it governs, in a few words.
    pub fn subject(&self) -> &'static str {
        subject_of(&self.path).unwrap_or("all below it")
    }
}

/// Such as `= 0, locked`.
impl fmt::Display for SecuritySetting {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let change = match self.operation {
            SettingOperation::Set => &format!("= {:?}", self.value.as_deref().unwrap_or_default()),
            SettingOperation::SetSecret => "set to a secret",
            SettingOperation::Clear => "cleared",
            SettingOperation::Add => "added",
            SettingOperation::Replace => "replaced",
            SettingOperation::Remove => "removed",
            SettingOperation::Lock => "kept",
            SettingOperation::Other => "changed",
        };
        let lock = if self.locked { "locked" } else { "not locked" };
        write!(formatter, "{change}, {lock}")
    }
}

/// Each stands for all below it. The first that fits names the subject.
#[rustfmt::skip]
const WATCHED: &[(&str, &str)] = &[
    ("Office.Common/Security/Scripting/MacroSecurityLevel", "macro security"),
    ("Office.Common/Security/Scripting/DisableMacrosExecution", "macro security"),
    ("Office.Common/Security/Scripting/SecureURL", "trusted locations"),
    ("Office.Common/Security/Scripting/TrustedAuthors", "trusted authors"),
    ("Office.Common/Security", "security options"),
    ("Office.Security", "security options"),
    ("Office.Calc/Filter/Import/VBA", "macro security"),
    ("Office.Impress/Filter/Import/VBA", "macro security"),
    ("Office.Writer/Filter/Import/VBA", "macro security"),
    ("Office.Calc/Content/Update/Link", "links"),
    ("Office.Writer/Content/Update/Link", "links"),
    ("Office.Common/Misc/ShowLinkWarningDialog", "links"),
    ("Office.Common/Passwords", "passwords"),
    ("UserProfile/Data/encryptionkey", "keys"),
    ("UserProfile/Data/encrypttoself", "keys"),
    ("UserProfile/Data/signingkey", "keys"),
    // Older versions of ODF have weaker ciphers.
    ("Office.Common/Save/ODF", "encryption"),
    ("Inet/Settings", "proxy and network"),
    ("LDAP", "directory server"),
    ("Setup/Office/ooSetupConnectionURL", "remote control"),
    ("Office.Impress/Misc/Start/EnableSdremote", "remote control"),
    ("Office.Impress/Misc/AuthorisedRemotes", "remote control"),
    ("Office.Linguistic/GrammarChecking/LanguageTool", "text sent to a server"),
    ("Office.Linguistic/Translation", "text sent to a server"),
    ("Office.Common/Misc/CrashReport", "reports to a server"),
    ("Office.Common/Misc/CollectUsageInformation", "reports to a server"),
    ("Office.Update", "updates"),
    ("Office.Jobs/Jobs/UpdateCheck", "updates"),
    ("Office.Jobs/Events/onFirstVisibleTask/JobList/UpdateCheck", "updates"),
    ("Office.ExtensionManager", "extensions"),
    ("Office.Common/ExternalApps", "programs that are started"),
    ("Office.Common/ExternalMailer", "programs that are started"),
    ("Office.Java", "Java"),
    ("Office.DataAccess/DriverSettings/com.sun.star.sdbcx.comp.hsqldb.Driver/PermittedJavaMethods", "Java"),
    ("Office.Paths/Paths/Addin", "where code is loaded from"),
    ("Office.Paths/Paths/Basic", "where code is loaded from"),
    ("Office.Paths/Paths/Plugin", "where code is loaded from"),
    ("Office.Paths/Paths/Backup", "where documents are copied to"),
    ("Office.Paths/Paths/Temp", "where documents are copied to"),
    ("Office.Common/Path/Current/Addin", "where code is loaded from"),
    ("Office.Common/Path/Current/Basic", "where code is loaded from"),
    ("Office.Common/Path/Current/Plugin", "where code is loaded from"),
    ("Office.Common/Path/Current/Backup", "where documents are copied to"),
    ("Office.Common/Path/Current/Temp", "where documents are copied to"),
    ("Office.Commands/Execute/Disabled", "disabled commands"),
    ("TypeDetection.Misc/Defaults/DefaultFrameLoader", "how files are opened"),
];

/// Records and bills of materials are handed on, and so must not hold these.
const SECRETS: [&str; 6] = [
    "Password",
    "Master",
    "SearchPassword",
    "ApiKey",
    "AuthKey",
    "PIN",
];

fn is_within(path: &str, outer: &str) -> bool {
    (path.strip_prefix(outer)).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn subject_of(path: &str) -> Option<&'static str> {
    let path = path.strip_prefix(PACKAGE)?;
    let (_, subject) = WATCHED.iter().find(|(outer, _)| is_within(path, outer))?;
    Some(subject)
}

/// Whether it is watched, or holds something that is.
fn matters(path: &str) -> bool {
    let is_related = |path, watched| is_within(path, watched) || is_within(watched, path);
    (path.strip_prefix(PACKAGE)).is_some_and(|path| {
        WATCHED
            .iter()
            .any(|(watched, _)| is_related(path, *watched))
    })
}

pub(super) fn find(settings: &Settings) -> Bounded<SecuritySetting> {
    let mut walk = Walk::default();
    walk.content(&settings.root, false);
    if let Some(job) = &settings.update_check {
        let (mut node, mut locked) = (Some(&settings.root), false);
        for name in UPDATE_CHECK.split('/') {
            locked |= node.is_some_and(|node| node.locked.contains(name));
            node = node.and_then(|node| node.child(name));
        }
        walk.path = format!("{UPDATE_CHECK}/");
        walk.content(job, locked);
    }
    walk.found
}

#[derive(Default)]
struct Walk {
    path: String,
    found: Bounded<SecuritySetting>,
}

impl Walk {
    fn content(&mut self, node: &Node, is_locked: bool) {
        let locked = |name: &String| is_locked || node.locked.contains(name);
        for property in node.properties() {
            self.at(&property.name, |walk| {
                walk.property(property, locked(&property.name));
            });
        }
        for child in node.children() {
            self.at(&child.name, |walk| {
                walk.child(child, node.locked.contains(&child.name), is_locked);
            });
        }
        for name in node
            .removed
            .iter()
            .filter(|name| node.property(name).is_none())
        {
            self.at(name, |walk| {
                walk.note(SettingOperation::Remove, None, is_locked);
            });
        }
        let is_bare = |name: &&String| node.child(name).is_none() && node.property(name).is_none();
        for name in node.locked.iter().filter(is_bare) {
            self.at(name, |walk| walk.note(SettingOperation::Lock, None, true));
        }
    }

    fn at(&mut self, name: &str, work: impl FnOnce(&mut Self)) {
        let length = self.path.len();
        self.path += name;
        if matters(&self.path) {
            work(self);
        }
        self.path.truncate(length);
    }

    fn child(&mut self, node: &Node, has_lock: bool, is_in_locked: bool) {
        let locked = has_lock || is_in_locked;
        let is_empty = node.is_empty();
        if node.template.is_some() && is_empty && subject_of(&self.path).is_some() {
            self.note(SettingOperation::Add, None, locked);
        } else if node.is_replaced {
            self.note(SettingOperation::Replace, None, locked);
        } else if has_lock {
            self.note(SettingOperation::Lock, None, true);
        }
        self.path.push('/');
        self.content(node, locked);
    }

    fn property(&mut self, property: &Property, locked: bool) {
        let is_secret = SECRETS.contains(&property.name.as_str());
        if property.values.is_empty() {
            self.note(SettingOperation::Clear, None, locked);
        }
        for value in &property.values {
            match is_secret && !value.text.is_empty() {
                true => self.note(SettingOperation::SetSecret, None, locked),
                false => self.note(SettingOperation::Set, Some(value.text.trim()), locked),
            }
        }
    }

    fn note(&mut self, operation: SettingOperation, value: Option<&str>, locked: bool) {
        let bytes = self.path.len() + value.map_or(0, str::len);
        self.found.add(bytes, || SecuritySetting {
            path: self.path.clone(),
            operation,
            value: value.map(str::to_owned),
            locked,
        });
    }
}
