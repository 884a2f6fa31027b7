//! How much input is accepted. `docs/limits.md` states these figures.

/// Files and folders in one extension.
pub const ENTRIES: usize = 100_000;
/// Unpacked bytes in one extension.
pub const UNPACKED_BYTES: u64 = 2 << 30;
/// Bytes in a path inside an extension.
pub const PATH_BYTES: usize = 1024;
/// Bytes in one part of a path: what file systems hold.
pub const NAME_BYTES: usize = 255;

/// Bytes that the checks parse in one extension. A file counts each time that it is listed.
pub const PARSED_BYTES: u64 = 128 << 20;
/// Findings in one extension.
pub const FINDINGS: usize = 20_000;

/// Bytes in an XML file that is parsed.
pub const XML_BYTES: u64 = 8 << 20;
/// Elements and attributes in one XML file.
pub const XML_NODES: usize = 400_000;
/// Attributes of one element.
pub const XML_ATTRIBUTES: usize = 256;
/// Nesting of elements, and of entities.
pub const XML_DEPTH: usize = 100;
/// Bytes that entity references may expand to in one XML file.
pub const XML_EXPANSION_BYTES: usize = 1 << 20;
