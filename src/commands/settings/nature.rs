//! What a setting in a profile is: the office's own record, a private matter, or a plain choice.

use super::line::SettingValue;
use crate::extension::configuration::without_package;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nature {
    /// The office writes it without being asked.
    Recorded,
    /// Even its numbers and switches are about a person, an account or a secret.
    Private,
    /// Its text names a font, a language, a filter or the like.
    Name,
    /// Its text is marks, with no word in it.
    Marks,
    /// Its numbers and switches are harmless. Its text could be anything.
    Other,
}

/// Each stands for all below it, and `*` for any part of a name. The first that fits counts.
#[rustfmt::skip]
const NATURES: &[(Nature, &[&str])] = &[
    (Nature::Other, &[
        "Office.Jobs/Jobs/UpdateCheck/Arguments/Auto*",
        "Office.Jobs/Jobs/UpdateCheck/Arguments/CheckInterval",
        "Office.ExtensionManager/ExtensionSecurity",
        "Office.Common/History/*Size",
        "Office.Common/History/RecentDocsThumbnail",
    ]),
    (Nature::Recorded, &[
        // Windows and dialogs
        "Office.Views", "Office.UI.*WindowState", "Office.UI.Sidebar/Content", "Office.UI/FilePicker",
        "Office.UI.ToolbarMode/Applications/*/Modes", "Setup/Office/Factories/*/ooSetupFactoryWindowAttributes",
        "Setup/Office/Factories/*/ooSetupFactoryStyleFilter", "Office.*/Navigator", "Office.Impress/MultiPaneGUI",
        "Office.Common/SearchOptions", "Office.Common/PasteSpecial", "Office.Common/Print/Dialog",
        "Office.Common/Vectorize", "Office.Common/Misc/FilePickerLast*", "Office.Calc/Dialogs",
        "Office.Writer/Wizards", "Office.Writer/InsertData", "Office.Impress/Pictures",
        "VCL/VCLSettings", "Office.Common/Help/Locale", "Office.Common/Help/System",
        // Histories and recovery
        "Office.Histories", "Office.Common/History", "Office.Common/Internal", "Office.Common/RecentCharacters",
        "Office.Common/UserColors/Recent*", "Office.Common/UserColors/PaletteName", "Office.Calc/Input/LastFunctions",
        "Office.Impress/Filter/Export/LastUsed", "Office.Writer/MailMergeWizard/SavedDocuments",
        "Office.Recovery/RecoveryList", "Office.Recovery/RecoveryInfo/Crashed", "Office.Recovery/RecoveryInfo/SessionData",
        // Marks of the first run, versions and times
        "Office.Common/Misc/FirstRun", "Office.Common/Misc/LastTip*", "Setup/Product/Last*",
        "Setup/Product/ooSetupLastVersion", "Setup/Product/WhatsNew", "Setup/Office/LastCompatibilityCheckID",
        "Setup/Office/MigrationCompleted", "Setup/Office/OfficeRestartInProgress", "Setup/Office/ooSetupInstCompleted",
        "Setup/L10N/ooLocale", "Office.Update/Update/LastUpdateTime", "Office.Update/Update/OldBuildID",
        "Office.Update/Update/SeeAlso",
        // What it found on the machine, and the state of extensions and jobs
        "Office.Linguistic/ServiceManager", "Office.Linguistic/General/DictionaryList/ActiveDictionaries",
        "Office.Common/Misc/SelectedOpenCLDeviceIdentifier", "Office.Math/FontFormatList", "Office.Jobs",
        "Office.ExtensionManager", "Office.Logging", "Office.Addons", "System", "ucb.*",
    ]),
    (Nature::Private, &[
        "UserProfile", "LDAP", "Office.DataAccess", "Office.Common/Passwords", "Office.Common/Security/OpenPGP",
        "Office.Common/Security/Scripting/TrustedAuthors", "Office.Impress/Misc/AuthorisedRemotes",
        "Office.Writer/MailMergeWizard", "Office.Writer/BusinessCard", "Office.Writer/*/Inscription",
    ]),
    (Nature::Name, &[
        "Setup/Office/Factories/*/ooSetupFactoryDefaultFilter", "Setup/L10N/ooSetupSystemLocale", "Setup/L10N/ooSetupCurrency",
        "Office.Linguistic/General/*Locale*", "Office.Writer/DefaultFont*", "Office.Common/Font",
        "Office.Math/StandardFormat", "Office.Common/Misc/SymbolStyle", "Office.UI.ToolbarMode/Active*",
        "Office.UI.ToolbarMode/Applications/*/Active", "Office.Calc/Defaults/Sheet/SheetPrefix",
        "Office.Compatibility/AllFileFormats", "Inet/Settings/ooInet*Proxy*",
    ]),
    (Nature::Marks, &[
        "Setup/L10N/DateAcceptancePatterns", "Office.Calc/Formula/Syntax", "Office.Writer/WordCount",
    ]),
];

/// What the options store for these when nobody has touched them, as TOML.
#[rustfmt::skip]
const UNTOUCHED: [(&str, &str); 11] = [
    ("Office.Common/Font/SourceViewFont/FontName", "\"Automatic\""),
    ("Office.Common/Misc/Persona", "\"no\""),
    ("Office.Linguistic/GrammarChecking/LanguageTool/BaseURL", "\"https://api.languagetool.org/v2\""),
    ("Office.Linguistic/TextConversion/IsDirectionToSimplified", "true"),
    ("Office.Writer/FormLetter/FileOutput/FileName/Generation", "true"),
    ("Office.Writer/FormLetter/MailingOutput/Format", "0"),
    ("Office.Writer/Insert/Caption/CaptionOrderNumberingFirst", "false"),
    ("Office.Writer/Insert/Caption/*/*/Settings/ApplyAttributes", "false"),
    ("Office.Writer/Insert/Caption/*/*/Settings/CaptionText", "\"\""),
    ("Office.Writer/Insert/Caption/*/*/Settings/CharacterStyle", "\"None\""),
    ("Office.WriterWeb/Background/Color", "-1"),
];

/// The office names a user's members of these, as `_0` or `_user`.
const NUMBERED_SETS: [&str; 2] = [
    "Office.Common/Font/Substitution/FontPairs",
    "Office.Compatibility/AllFileFormats",
];

/// The path begins with the component.
pub(super) fn of(names: &[String]) -> Nature {
    let found =
        (NATURES.iter()).find(|(_, patterns)| patterns.iter().any(|it| is_within(names, it)));
    found.map_or(Nature::Other, |(nature, _)| *nature)
}

pub(super) fn is_untouched(names: &[String], value: &SettingValue) -> bool {
    match value {
        SettingValue::Translated(values) => values.values().all(|it| is_untouched(names, it)),
        _ => (UNTOUCHED.iter())
            .any(|(path, stored)| is_within(names, path) && value.to_string() == *stored),
    }
}

/// Whether the name at this place is a member's that the user did not choose.
pub(super) fn is_made_up_by_office(names: &[String], at: usize) -> bool {
    let is_serial = |rest: &str| rest == "user" || rest.parse::<u8>().is_ok();
    NUMBERED_SETS.iter().any(|set| is_within(names, set))
        && at + 2 == names.len()
        && names[at].strip_prefix('_').is_some_and(is_serial)
}

impl Nature {
    pub(super) fn shows(self, text: &str) -> bool {
        match self {
            // No path, address or account can be spelled with these.
            Self::Name => text
                .chars()
                .all(|it| it.is_alphanumeric() || " -_.,;()*".contains(it)),
            Self::Marks => text
                .chars()
                .all(|it| !it.is_alphanumeric() || "DMY".contains(it)),
            _ => text.is_empty(),
        }
    }
}

fn is_within(names: &[String], pattern: &str) -> bool {
    let mut names = names.iter().map(|name| without_package(name));
    pattern
        .split('/')
        .all(|part| names.next().is_some_and(|name| fits(name, part)))
}

fn fits(name: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else {
        return name == pattern;
    };
    name.strip_prefix(start).is_some_and(|name| {
        (0..=name.len()).any(|at| name.get(at..).is_some_and(|end| fits(end, rest)))
    })
}
