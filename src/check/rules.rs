//! Every rule, declared once. `explain`, SARIF and `docs/rules.md` all come from this table.

use serde::Serialize;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Advice.
    Note,
    /// Part of the extension would silently not work.
    Warning,
    /// The office would crash or hide the extension, or the input cannot be packaged.
    Error,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A kind of mistake.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Rule {
    /// What `--allow` and `--deny` take.
    pub name: &'static str,
    /// The usual severity of its findings.
    pub severity: Severity,
    /// Whether `--allow` can silence it.
    pub allowable: bool,
    /// When it fires.
    pub summary: &'static str,
    /// What the office, or the packaging tool, would do.
    pub effect: &'static str,
    /// How to fix it.
    pub fix: &'static str,
}

macro_rules! rules {
    ($($constant:ident $name:literal $severity:ident $($binding:ident)?,
       $summary:literal, $effect:literal, $fix:literal;)*) => {
        $(pub(crate) const $constant: &Rule = &Rule {
            name: $name,
            severity: Severity::$severity,
            allowable: stringify!($($binding)?).is_empty(),
            summary: $summary,
            effect: $effect,
            fix: $fix,
        };)*

        /// Every rule.
        pub const RULES: &[&Rule] = &[$($constant),*];
    };
}

rules! {
    // The input as a container.
    NOT_AN_EXTENSION "not-an-extension" Error binding,
        "The input is neither a zip file nor a folder.",
        "there is nothing to unpack",
        "get the `.oxt` file again from its publisher";
    DAMAGED_ARCHIVE "damaged-archive" Error binding,
        "The zip is cut short, its entries overlap, or an entry does not match its size or CRC.",
        "the office would get missing or corrupt files",
        "get the file again, or zip the extension again";
    UNSUPPORTED_ARCHIVE "unsupported-archive" Error binding,
        "The zip is encrypted, or uses a compression method other than deflate.",
        "the office cannot unpack it either",
        "zip the extension again with deflate and no password";
    UNSAFE_PATH "unsafe-path" Error binding,
        "An entry is absolute, climbs out with `..`, shares its name with another, is a special file, or links to anything but a file of the extension.",
        "unpacking it could write outside the extension, or lose a file",
        "zip the extension again from inside its folder, with only plain files under distinct names";
    LIMIT_EXCEEDED "limit-exceeded" Error binding,
        "The input is past a limit on entries, size, path length or XML.",
        "reading on could exhaust the machine",
        "no real extension comes near these limits: check where this file came from";
    CHECKSUM_MISMATCH "checksum-mismatch" Error binding,
        "The source file does not have the `sha256` that the config pins.",
        "a file that nobody reviewed would be shipped",
        "get the pinned file or, if the change is meant, update `sha256`";
    WRAPPED_IN_FOLDER "wrapped-in-folder" Error,
        "The whole extension lies in one top folder.",
        "the office finds no descriptors, and hides the extension",
        "zip the folder's content and not the folder, or pass --repair";
    UNUSED_SETTING "unused-setting" Warning,
        "An `executables` pattern matches no file, or the config gives an `identifier` or `version` that differs from the extension's own. An `exclude` pattern that matches nothing is a note.",
        "the setting has no effect",
        "correct the setting or remove it";

    // description.xml
    MALFORMED_DESCRIPTION "malformed-description" Error,
        "`description.xml` is not well-formed XML.",
        "the office hides the extension and, if it was registered before, aborts at every start",
        "correct the XML";
    DESCRIPTION_NAMESPACE "description-namespace" Error,
        "The root of `description.xml` has the wrong name or namespace.",
        "the office hides the extension",
        "begin with `<description xmlns=\"http://openoffice.org/extensions/description/2006\">`";
    MISSING_IDENTIFIER "missing-identifier" Error,
        "There is no `description.xml`, or it gives no identifier.",
        "the office cannot tell reliably when a bundled extension without one is replaced",
        "add `<identifier value=\"…\"/>` to `description.xml`, or set `identifier` in the config";
    MISSING_VERSION "missing-version" Error,
        "There is no `description.xml`, or it gives no version.",
        "the office never notices an upgrade",
        "add `<version value=\"…\"/>` to `description.xml`, or set `version` in the config";
    UNSAFE_IDENTITY "unsafe-identity" Error,
        "The identifier or version holds a `%` or a line break.",
        "the office restarts endlessly or crashes, for every user",
        "use only letters, digits, dots and hyphens";
    RESERVED_IDENTIFIER "reserved-identifier" Note,
        "The identifier begins with `org.openoffice.legacy.`.",
        "it can collide with the name that the office gives an extension without an identifier",
        "use a reversed domain name that you control";
    NON_NUMERIC_VERSION "non-numeric-version" Note,
        "The version is not only numbers and dots.",
        "the office ranks the longer part higher, so `4.1-beta` is newer than `4.1`",
        "use only numbers and dots";
    UNKNOWN_PLATFORM "unknown-platform" Error,
        "`<platform>` has no token that the office knows. An unknown token beside a known one is a warning.",
        "an unknown token matches nothing, and the office hides an extension that no token matches",
        "use `all`, or tokens such as `linux_x86_64`, in lower case and between commas";
    PLATFORM_MISMATCH "platform-mismatch" Error,
        "`<platform>` does not include the target platform.",
        "the office hides the extension, and crashes once when it is removed or upgraded",
        "get the build for this platform, or pass --skip-unsupported";
    UNMET_DEPENDENCY "unmet-dependency" Error,
        "The office's version is outside the bounds in `<dependencies>`, or the office has the extension on its list of obsolete ones.",
        "the office hides the extension, and crashes once when it is removed or upgraded",
        "get a release that supports this office, or pass --skip-unsupported";
    UNKNOWN_DEPENDENCY "unknown-dependency" Error,
        "`<dependencies>` has a child that the office does not know, often for a wrong namespace.",
        "the office counts it as unmet, and hides the extension",
        "remove it, or put it in its namespace: for `LibreOffice-minimal-version` that is `http://libreoffice.org/extensions/description/2011`";
    MAXIMAL_VERSION "maximal-version" Note,
        "The extension has a maximal LibreOffice version, and no office version was given.",
        "any later office hides the extension, and 7.4.7.2 is later than 7.4.7",
        "pass --office-version to test it";
    FAULTY_LICENSE "faulty-license" Error,
        "`<simple-license>` has a wrong `accept-by`, or no text for `en-US` that exists. A fault that only other languages meet is a warning.",
        "the office hides the extension from users who get that text",
        "set `accept-by` to `user` or `admin`, and let each `<license-text>` name a file of the extension in `xlink:href`";
    LICENSE_NOT_SHOWN "license-not-shown" Note,
        "The extension asks users to accept a licence.",
        "the office never shows the licence of a bundled extension, and counts it as accepted",
        "make sure that the licence lets you ship it without that step";
    MISSING_RESOURCE "missing-resource" Warning,
        "An icon, description or release note that `description.xml` names is not there.",
        "the Extension Manager shows nothing in its place",
        "add the file, or correct `xlink:href`";
    UPDATE_INFORMATION "update-information" Note,
        "The extension has `<update-information>`.",
        "a bundled extension is never offered an update, yet the office may still contact the address",
        "remove the element from a bundled copy";

    // The manifest.
    MISSING_MANIFEST "missing-manifest" Error,
        "There is no `META-INF/manifest.xml` in exactly that letter case.",
        "the office hides the extension, or registers nothing in it",
        "add `META-INF/manifest.xml`";
    MALFORMED_MANIFEST "malformed-manifest" Error,
        "The manifest is not well-formed, or has an encoding or a DOCTYPE that the office refuses there.",
        "the office registers nothing in the extension",
        "correct the XML, and save it as UTF-8";
    NOTHING_TO_REGISTER "nothing-to-register" Warning,
        "No manifest entry names something that exists for the target platform.",
        "the office lists the extension, and it does nothing",
        "list the extension's configuration, components and libraries in the manifest";
    SKIPPED_ENTRY "skipped-entry" Warning,
        "A manifest entry lacks an attribute, or has a media type that the office does not know or cannot parse.",
        "the office skips the entry",
        "correct the entry, or remove it";
    UNLISTED_FILE "unlisted-file" Note,
        "An `.xcu`, `.xcs` or `.components` file, or a Basic library, is not in the manifest.",
        "the office ignores it",
        "list it in the manifest, or remove it";
    MISSING_FILE "missing-file" Warning,
        "A manifest entry or a `.components` file names a file that is not there, or differs in letter case.",
        "that part of the extension does not work",
        "add the file, or correct the path";
    UNESCAPED_PATH "unescaped-path" Warning,
        "A `full-path` needs URL escapes.",
        "the office does not find the file, or does not apply it",
        "escape the path as a URL, with `%20` for a space";
    SPACE_IN_REGISTRY_PATH "space-in-registry-path" Error,
        "The `full-path` of a `.components` or `.rdb` file has a raw space.",
        "every start of the office fails, for every user",
        "write the space as `%20`, or rename the file";
    PLATFORM_PARAMETER "platform-parameter" Warning,
        "A manifest entry's `platform=` has no token that the office knows. `all` is not one.",
        "the office skips the entry on every platform",
        "name a system or a platform, such as `Linux` or `Windows_x86_64`, or leave `platform=` out";
    WRONG_BINARY "wrong-binary" Warning,
        "A native library's header contradicts its declared platform, or a library, jar or `.rdb` is not one at all.",
        "the office cannot load it",
        "ship the right file, or correct `platform=`";
    NO_NATIVE_CODE "no-native-code" Warning,
        "The extension has native code, and none for the target platform.",
        "the office lists the extension, and its components are missing",
        "get the build for this platform";

    // What the manifest names.
    MALFORMED_CONFIGURATION "malformed-configuration" Warning,
        "An `.xcu` or `.xcs` file is not well-formed, or has the wrong root.",
        "the office calls it registered, and does not apply all of it",
        "correct the XML, and save it as UTF-8";
    MALFORMED_COMPONENTS "malformed-components" Error,
        "A `.components` file is not well-formed, is in the wrong namespace, or has an element or attribute too many or too few.",
        "every start of the office fails, for every user",
        "correct the XML, and save it as UTF-8";
    MISSING_ORIGIN_FILE "missing-origin-file" Warning,
        "A `%origin%` path in an `.xcu` file leads to no file of the extension.",
        "the dictionary, icon or options page does not appear",
        "add the file, or correct the path: `%origin%` is the folder of the `.xcu` file";
    PER_USER_URL "per-user-url" Warning,
        "A script URL or path names the `.oxt` file, or a place of user or shared extensions.",
        "nothing is there once the extension is bundled, so the command fails",
        "call a UNO component or a Basic macro instead, and name files with `%origin%`";
    BROKEN_LIBRARY "broken-library" Warning,
        "A Basic or dialog library has no index, a malformed one, or lacks a module that its index lists.",
        "the library or the module does not load",
        "export the library again from the Basic editor";
    BROKEN_PARCEL "broken-parcel" Warning,
        "A script folder has no `parcel-descriptor.xml`, a malformed one, or lacks a script that it lists.",
        "the office does not offer the scripts",
        "list each script in a `parcel-descriptor.xml` beside it";
    PYTHON_MACROS "python-macros" Warning,
        "Python macros are deployed as `framework-script`.",
        "the office does not run them from a bundled extension",
        "turn them into a Python UNO component";
    BROKEN_HELP "broken-help" Warning,
        "A help page is not well-formed, or does not lie under `<language>/<identifier>/`.",
        "the office does not show it",
        "keep well-formed pages under `<language>/<identifier>/` in the help folder";

    // File names.
    CASE_COLLISION "case-collision" Warning,
        "Two names differ only in letter case. It is an error for Windows, and a note for Linux.",
        "on Windows and macOS one file overwrites the other",
        "rename one, or leave it out with `exclude`";
    WINDOWS_NAME "windows-name" Warning,
        "A name is illegal on Windows. It is an error for Windows, and a note for other targets.",
        "the file cannot be installed on Windows",
        "rename it, or leave it out with `exclude`";
    LITTER "litter" Note,
        "The extension holds what an archiver, an editor or version control left behind.",
        "the office ignores it, and it is installed on every machine",
        "remove it, or pass --repair";

    // Across extensions.
    DUPLICATE_IDENTIFIER "duplicate-identifier" Error,
        "Two directories would hold the same identifier.",
        "the office restarts endlessly, for every user",
        "ship only one of them";
    DUPLICATE_IMPLEMENTATION "duplicate-implementation" Error,
        "A UNO implementation name is registered twice; the other may be the office's own. Between two Python components it is a warning.",
        "every start of the office fails; of two Python components, one is not registered",
        "ship only one of them, or rename the implementation";
    DUPLICATE_LIBRARY "duplicate-library" Warning,
        "Two Basic or dialog libraries have the same name.",
        "the office loads only one of them",
        "rename one library";
    DUPLICATE_SCHEMA "duplicate-schema" Warning,
        "Two extensions define the same configuration component.",
        "one of the schemas loses",
        "give one schema a package or name of its own";
    DUPLICATE_DICTIONARY "duplicate-dictionary" Warning,
        "Two extensions register a dictionary under the same node name.",
        "the office uses only one of them",
        "ship only one of them, or rename the node";
    DIRECTORY_CLASH "directory-clash" Warning,
        "Extensions would get the same directory, ignoring case. Where the config sets the name, it is an error that cannot be allowed.",
        "one would overwrite the other, so a derived name gets a suffix",
        "set a distinct `directory` for each in the config";

    // Packages and releases.
    UNPACKAGEABLE "unpackageable" Error binding,
        "A format cannot hold a file name, or two packages would get one name.",
        "the package could not be built or installed",
        "rename the file or leave it out with `exclude`, or leave out that format";
    WIXL_TEXT "wixl-text" Warning,
        "A name or title in a WiX source has characters outside Windows-1252.",
        "wixl blanks such text without a word",
        "compile it with WiX and a code page that has these characters";
    VERSION_NOT_BUMPED "version-not-bumped" Error,
        "The content differs from the previous release or the installed copy, and the version does not.",
        "the office does not notice, and keeps stale data",
        "raise the version in `description.xml`";
    DOWNGRADE "downgrade" Warning,
        "The version is lower than in the previous release or the installed copy. For `install` it is an error without --force.",
        "the office takes it, and a package manager refuses it as an upgrade",
        "ship the newer version or, with `install`, pass --force";

    // An installed office.
    NO_RECEIPT "no-receipt" Warning,
        "The installed copy was not put there by oxtpack. For `install` and `remove` it is an error without --force.",
        "files that another package or person owns would be replaced or removed",
        "remove it with whatever installed it or, with `install` and `remove`, pass --force";
    NOT_INSTALLED "not-installed" Error binding,
        "`remove` was given a name that no installed extension has.",
        "nothing is removed",
        "take an identifier or a directory name from `oxtpack status`";
    UNSAFE_DIRECTORY "unsafe-directory" Error,
        "An installed directory has a character or an ending that the office cannot take.",
        "the office restarts endlessly for every user, or hides the extension",
        "rename it with only `A-Z a-z 0-9 . _ + -`, and no ending such as `.py` or `.jar`";
    NOT_EXECUTABLE "not-executable" Warning,
        "An installed file that the manifest declares executable has no x bit.",
        "the office sets none in a bundled extension, so the program cannot be started",
        "install the extension again with oxtpack, or run `chmod 755` on the file";
    OFFICE_FAILED "office-failed" Error,
        "Under `verify`, the office crashed, kept restarting or hung.",
        "it would do the same for every user",
        "fix the other findings; if there are none, send the office's message to the extension's author";
    NOT_REGISTERED "not-registered" Error,
        "Under `verify`, the office did not list the extension, or registered none of it. One item among others is a warning.",
        "users would not get it",
        "fix the other findings, and check that the office has the Python or Java support that the extension needs";
}
