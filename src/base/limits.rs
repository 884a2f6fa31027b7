//! How much input is accepted. `docs/limits.md` states these figures.

/// Files and folders in one extension.
pub(crate) const ENTRIES: usize = 100_000;
/// Unpacked bytes in one extension.
pub(crate) const UNPACKED_BYTES: u64 = 2 << 30;
/// Bytes in a path inside an extension.
pub(crate) const PATH_BYTES: usize = 1024;
/// Bytes in one part of a path: what file systems hold.
pub(crate) const NAME_BYTES: usize = 255;

/// Steps of work on one extension. A step takes some nanoseconds.
pub(crate) const WORK: usize = 500_000_000;
/// Steps spent on suggestions for one extension.
pub(crate) const HINT_WORK: usize = 50_000_000;
/// Bytes that the checks of one extension hold at a time.
pub(crate) const MEMORY_BYTES: usize = 192 << 20;
/// Bytes of the names that one extension registers, offers and needs. They last for the run.
pub(crate) const NAMES_BYTES: usize = 48 << 20;
/// Findings in one extension.
pub(crate) const FINDINGS: usize = 20_000;
/// Nesting of Basic's blocks, Python's indents, Java's superclasses and a type library's modules.
pub(crate) const CODE_DEPTH: usize = 100;
/// Python's own limit.
pub(crate) const PYTHON_BRACKETS: usize = 200;
/// Operators and brackets around one operand in Python.
pub(crate) const PYTHON_DEPTH: usize = 400;
/// Operators in a flat sum or product in Python.
pub(crate) const PYTHON_CHAIN: usize = 4800;
/// Bytes in a dotted name of Python.
pub(crate) const PYTHON_NAME_BYTES: usize = 256;
/// Steps from a name to its value, pieces of a text, and items of a tuple. Past one of these, a
/// Python value counts as computed.
pub(crate) const PYTHON_STEPS: usize = 32;
pub(crate) const PYTHON_PIECES: usize = 16;
pub(crate) const PYTHON_ITEMS: usize = 64;
/// Tokens of Python through which an extension's own path is followed.
pub(crate) const PYTHON_TRACED_TOKENS: usize = 500_000;
/// Bytes that are kept of a constant in a Java class. Many others can refer to one.
pub(crate) const JAVA_CONSTANT_BYTES: usize = 512;
/// Lines of a word list that stand for the whole, as to flags and spaces.
pub(crate) const SAMPLED_LINES: usize = 1000;
/// Segments that an ELF library loads.
pub(crate) const ELF_SEGMENTS: usize = 64;
/// Bytes that the index of one thesaurus takes in memory.
pub(crate) const THESAURUS_BYTES: usize = 64 << 20;
/// Bytes in a line of a dictionary. It is more than a chunk holds.
pub(crate) const LINE_BYTES: usize = 1 << 20;
/// Bytes in a registered name, in a name of XML, and in an attribute of a description or manifest.
pub(crate) const VALUE_BYTES: usize = 4096;

/// Bytes of a message, a help or a title that are kept.
pub(crate) const TEXT_BYTES: usize = 2048;
/// Bytes of findings in one run, after which repeats are only counted.
pub(crate) const REPORT_BYTES: usize = 16 << 20;

/// Bytes in an XML file, or another text that is parsed.
pub(crate) const XML_BYTES: u64 = 8 << 20;
/// Elements and attributes in one XML file.
pub(crate) const XML_NODES: usize = 400_000;
/// Attributes of one element.
pub(crate) const XML_ATTRIBUTES: usize = 256;
/// Nesting of elements, and of entities.
pub(crate) const XML_DEPTH: usize = 100;
/// Bytes that entity references may expand to in one XML file.
pub(crate) const XML_EXPANSION_BYTES: usize = 1 << 20;

/// Bytes in a jar, a Python archive or a binary that is opened to learn which library it is.
pub(crate) const LIBRARY_BYTES: u64 = 128 << 20;
/// Bytes in a file that describes a library, such as a manifest or a module with its version.
pub(crate) const LIBRARY_METADATA_BYTES: u64 = 1 << 20;
/// Archives around a library.
pub(crate) const LIBRARY_DEPTH: usize = 3;

/// The licence files of one extension, and their bytes.
pub(crate) const LICENSE_FILES: usize = 200;
pub(crate) const LICENSE_BYTES: u64 = 1 << 20;
/// Bytes of a README that are searched for a licence.
pub(crate) const README_BYTES: u64 = 16 << 10;
/// Bytes in each of an audit's lists, for one extension.
pub(crate) const AUDIT_LIST_BYTES: usize = 64 << 10;

/// Bytes that an office may print in one start under `verify`.
pub(crate) const OFFICE_LOG_BYTES: u64 = 16 << 20;
/// Memory that is enough for an office. With less, its failure is not believed.
pub(crate) const OFFICE_MEMORY_BYTES: u64 = 4 << 30;
/// What a confined office may have at once, with all that it starts.
#[cfg(target_os = "linux")]
pub(crate) mod confined {
    pub(crate) const THREADS: u64 = 1024;
    pub(crate) const MEMORY_BYTES: u64 = super::OFFICE_MEMORY_BYTES;
    pub(crate) const DISK_BYTES: u64 = 1 << 30;
    pub(crate) const FILES: u64 = 100_000;
}
/// Bytes that must stay free in the temporary folder, for an office's failure to be believed.
#[cfg(unix)]
pub(crate) const OFFICE_FREE_BYTES: u64 = 32 << 20;
/// Questions that `verify` puts to the office about one extension.
pub(crate) const PROBE_STEPS: usize = 10_000;

/// A text of at most `TEXT_BYTES`. A longer one loses its middle, since a message ends in its point.
pub(crate) fn abridged(text: String) -> String {
    const KEPT: usize = (TEXT_BYTES - '…'.len_utf8()) / 2;
    if text.len() <= TEXT_BYTES {
        return text;
    }
    let start = &text[..text.floor_char_boundary(KEPT)];
    let end = &text[text.ceil_char_boundary(text.len() - KEPT)..];
    [start, "…", end].concat()
}
