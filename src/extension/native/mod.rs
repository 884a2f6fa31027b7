//! What a native library is called, needs and exports, and type libraries.

pub mod install_name;
pub mod library;
pub mod types;
pub mod version_info;

/// Bytes of names and records that one file may yield. Its tables can name one place many times.
const YIELD_BYTES: usize = 16 << 20;

struct Budget(usize);

/// The file is too large to be judged.
struct Spent;

impl Budget {
    fn new() -> Self {
        Self(YIELD_BYTES)
    }

    /// Counts one record, which holds so many bytes.
    fn spend(&mut self, bytes: usize) -> Result<(), Spent> {
        const RECORD: usize = 24;
        self.0 = self.0.checked_sub(bytes + RECORD).ok_or(Spent)?;
        Ok(())
    }
}

/// What comes before the first NUL.
fn terminated(bytes: &[u8]) -> Option<&[u8]> {
    Some(std::ffi::CStr::from_bytes_until_nul(bytes).ok()?.to_bytes())
}
