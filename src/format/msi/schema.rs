//! The tables' columns, as the Windows Installer defines them.

pub(crate) struct Table<const WIDTH: usize> {
    pub name: &'static str,
    /// Those of the key come first.
    pub columns: [Column; WIDTH],
}

#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub name: &'static str,
    pub kind: Kind,
    pub is_key: bool,
    pub is_nullable: bool,
    pub is_localizable: bool,
    // The rest is for validators, which read it from `_Validation`.
    pub category: Option<&'static str>,
    pub range: Option<(i32, i32)>,
    /// The values that it may have, between semicolons.
    pub set: Option<&'static str>,
    /// The tables in whose first column its values are found.
    pub refers_to: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Short,
    Long,
    /// Of at most so many characters, or of any number if that is zero.
    Text(u8),
}

const fn column(name: &'static str, kind: Kind) -> Column {
    Column {
        name,
        kind,
        is_key: false,
        is_nullable: false,
        is_localizable: false,
        category: None,
        range: None,
        set: None,
        refers_to: None,
    }
}

const fn short(name: &'static str) -> Column {
    column(name, Kind::Short)
}

const fn long(name: &'static str) -> Column {
    column(name, Kind::Long)
}

const fn text(name: &'static str, width: u8, category: &'static str) -> Column {
    let mut column = column(name, Kind::Text(width));
    column.category = Some(category);
    column
}

const fn id(name: &'static str) -> Column {
    text(name, 72, "Identifier")
}

impl Column {
    const fn key(mut self) -> Self {
        self.is_key = true;
        self
    }

    const fn nullable(mut self) -> Self {
        self.is_nullable = true;
        self
    }

    const fn localizable(mut self) -> Self {
        self.is_localizable = true;
        self
    }

    const fn within(mut self, least: i32, most: i32) -> Self {
        self.range = Some((least, most));
        self
    }

    const fn one_of(mut self, set: &'static str) -> Self {
        self.set = Some(set);
        self
    }

    const fn of(mut self, table: &'static str) -> Self {
        self.refers_to = Some(table);
        self
    }

    /// Its type, as `_Columns` has it.
    pub(crate) fn bits(&self) -> i32 {
        let kind = match self.kind {
            Kind::Short => 0x0502,
            Kind::Long => 0x0104,
            Kind::Text(width) => 0x0d00 | i32::from(width),
        };
        kind | i32::from(self.is_localizable) << 9
            | i32::from(self.is_nullable) << 12
            | i32::from(self.is_key) << 13
    }
}

macro_rules! tables {
    ($($constant:ident $name:literal [$($column:expr),* $(,)?])*) => {
        $(pub(crate) const $constant: &Table<{ [$($column),*].len() }> = &Table {
            name: $name,
            columns: [$($column),*],
        };)*
    };
}

const SHORT_MAX: i32 = i16::MAX as i32;
const CATEGORIES: &str = "Text;Formatted;Template;Condition;Guid;Path;Version;Language;Identifier;\
    Binary;UpperCase;LowerCase;Filename;Paths;AnyPath;WildCardFilename;RegPath;CustomSource;\
    Property;Cabinet;Shortcut;FormattedSDDLText;Integer;DoubleInteger;TimeDate;DefaultDir";
const FEATURE_ATTRIBUTES: &str =
    "0;1;2;4;5;6;8;9;10;16;17;18;20;21;22;24;25;26;32;33;34;36;37;38;48;49;50;52;53;54";

pub(crate) const fn sequence(name: &'static str) -> Table<3> {
    let columns = [
        id("Action").key(),
        text("Condition", 255, "Condition").nullable(),
        short("Sequence").nullable().within(-4, SHORT_MAX),
    ];
    Table { name, columns }
}

tables! {
    TABLES "_Tables" [text("Name", 64, "Identifier").key()]
    COLUMNS "_Columns" [
        text("Table", 64, "Identifier").key(),
        short("Number").key(),
        text("Name", 64, "Identifier"),
        short("Type"),
    ]
    VALIDATION "_Validation" [
        text("Table", 32, "Identifier").key(),
        text("Column", 32, "Identifier").key(),
        column("Nullable", Kind::Text(4)).one_of("Y;N"),
        long("MinValue").nullable().within(-i32::MAX, i32::MAX),
        long("MaxValue").nullable().within(-i32::MAX, i32::MAX),
        text("KeyTable", 255, "Identifier").nullable(),
        short("KeyColumn").nullable().within(1, 32),
        column("Category", Kind::Text(32)).nullable().one_of(CATEGORIES),
        text("Set", 255, "Text").nullable(),
        text("Description", 255, "Text").nullable(),
    ]
    APP_SEARCH "AppSearch" [
        id("Property").key(),
        id("Signature_").key().of("Signature;RegLocator;DrLocator"),
    ]
    COMPONENT "Component" [
        id("Component").key(),
        text("ComponentId", 38, "Guid").nullable(),
        id("Directory_").of("Directory"),
        short("Attributes"),
        text("Condition", 255, "Condition").nullable(),
        id("KeyPath").nullable().of("File;Registry"),
    ]
    CREATE_FOLDER "CreateFolder" [
        id("Directory_").key().of("Directory"),
        id("Component_").key().of("Component"),
    ]
    CUSTOM_ACTION "CustomAction" [
        id("Action").key(),
        short("Type").within(1, SHORT_MAX),
        text("Source", 72, "CustomSource").nullable(),
        text("Target", 255, "Formatted").nullable(),
        long("ExtendedType").nullable().within(0, i32::MAX),
    ]
    DIRECTORY "Directory" [
        id("Directory").key(),
        id("Directory_Parent").nullable().of("Directory"),
        text("DefaultDir", 255, "DefaultDir").localizable(),
    ]
    DR_LOCATOR "DrLocator" [
        id("Signature_").key(),
        id("Parent").key().nullable(),
        text("Path", 255, "AnyPath").key().nullable(),
        short("Depth").nullable().within(0, SHORT_MAX),
    ]
    FEATURE "Feature" [
        text("Feature", 38, "Identifier").key(),
        text("Feature_Parent", 38, "Identifier").nullable().of("Feature"),
        text("Title", 64, "Text").nullable().localizable(),
        text("Description", 255, "Text").nullable().localizable(),
        short("Display").nullable().within(0, SHORT_MAX),
        short("Level").within(0, SHORT_MAX),
        text("Directory_", 72, "UpperCase").nullable().of("Directory"),
        short("Attributes").one_of(FEATURE_ATTRIBUTES),
    ]
    FEATURE_COMPONENTS "FeatureComponents" [
        text("Feature_", 38, "Identifier").key().of("Feature"),
        id("Component_").key().of("Component"),
    ]
    FILE "File" [
        id("File").key(),
        id("Component_").of("Component"),
        text("FileName", 255, "Filename").localizable(),
        long("FileSize").within(0, i32::MAX),
        text("Version", 72, "Version").nullable().of("File"),
        text("Language", 20, "Language").nullable(),
        short("Attributes").nullable().within(0, SHORT_MAX),
        long("Sequence").within(1, i32::MAX),
    ]
    FILE_HASH "MsiFileHash" [
        id("File_").key().of("File"),
        short("Options").within(0, SHORT_MAX),
        long("HashPart1"),
        long("HashPart2"),
        long("HashPart3"),
        long("HashPart4"),
    ]
    LAUNCH_CONDITION "LaunchCondition" [
        text("Condition", 255, "Condition").key(),
        text("Description", 255, "Formatted").localizable(),
    ]
    MEDIA "Media" [
        short("DiskId").key().within(1, SHORT_MAX),
        long("LastSequence").within(0, i32::MAX),
        text("DiskPrompt", 64, "Text").nullable().localizable(),
        text("Cabinet", 255, "Cabinet").nullable(),
        text("VolumeLabel", 32, "Text").nullable(),
        text("Source", 72, "Property").nullable(),
    ]
    PROPERTY "Property" [
        id("Property").key(),
        text("Value", 0, "Text").localizable(),
    ]
    REG_LOCATOR "RegLocator" [
        id("Signature_").key(),
        short("Root").within(0, 3),
        text("Key", 255, "RegPath"),
        text("Name", 255, "Formatted").nullable(),
        short("Type").nullable().within(0, 18),
    ]
    REGISTRY "Registry" [
        id("Registry").key(),
        short("Root").within(-1, 3),
        text("Key", 255, "RegPath").localizable(),
        text("Name", 255, "Formatted").nullable().localizable(),
        text("Value", 0, "Formatted").nullable().localizable(),
        id("Component_").of("Component"),
    ]
    REMOVE_FILE "RemoveFile" [
        id("FileKey").key(),
        id("Component_").of("Component"),
        text("FileName", 255, "WildCardFilename").nullable().localizable(),
        id("DirProperty"),
        short("InstallMode").one_of("1;2;3"),
    ]
    SIGNATURE "Signature" [
        id("Signature").key(),
        text("FileName", 255, "Text"),
        text("MinVersion", 20, "Text").nullable(),
        text("MaxVersion", 20, "Text").nullable(),
        long("MinSize").nullable().within(0, i32::MAX),
        long("MaxSize").nullable().within(0, i32::MAX),
        long("MinDate").nullable().within(0, i32::MAX),
        long("MaxDate").nullable().within(0, i32::MAX),
        text("Languages", 255, "Language").nullable(),
    ]
    UPGRADE "Upgrade" [
        text("UpgradeCode", 38, "Guid").key(),
        text("VersionMin", 20, "Text").key().nullable(),
        text("VersionMax", 20, "Text").key().nullable(),
        text("Language", 255, "Language").key().nullable(),
        long("Attributes").key().within(0, i32::MAX),
        text("Remove", 255, "Formatted").nullable(),
        text("ActionProperty", 72, "UpperCase"),
    ]
}
