//! SHA-256 of large amounts, by the fastest code for the processor.

use sha2::Digest;

pub(crate) enum Sha256 {
    /// It uses a processor's SHA instructions, and plain code where there are none.
    Usual(sha2::Sha256),
    /// Most Intel processors from before 2021 have none, and there `ring` is almost twice as fast.
    #[cfg(all(feature = "pack", target_os = "linux", target_arch = "x86_64"))]
    Vectorised(ring::digest::Context),
}

impl Sha256 {
    pub(crate) fn new() -> Self {
        #[cfg(all(feature = "pack", target_os = "linux", target_arch = "x86_64"))]
        if !is_x86_feature_detected!("sha") {
            return Self::Vectorised(ring::digest::Context::new(&ring::digest::SHA256));
        }
        Self::Usual(sha2::Sha256::new())
    }

    #[inline]
    pub(crate) fn update(&mut self, bytes: &[u8]) {
        match self {
            Self::Usual(state) => state.update(bytes),
            #[cfg(all(feature = "pack", target_os = "linux", target_arch = "x86_64"))]
            Self::Vectorised(state) => state.update(bytes),
        }
    }

    /// Gives the bytes to `other` too.
    pub(crate) fn update_with(&mut self, other: &mut impl Digest, bytes: &[u8]) {
        // SHA instructions and MD5 each mostly wait for their own last step, so in turns they overlap.
        let turn = match self {
            Self::Usual(_) => 64,
            #[cfg(all(feature = "pack", target_os = "linux", target_arch = "x86_64"))]
            Self::Vectorised(_) => usize::MAX,
        };
        for part in bytes.chunks(turn) {
            self.update(part);
            other.update(part);
        }
    }

    /// Of all bytes so far.
    pub(crate) fn digest(&self) -> [u8; 32] {
        match self {
            Self::Usual(state) => state.clone().finalize().into(),
            #[cfg(all(feature = "pack", target_os = "linux", target_arch = "x86_64"))]
            Self::Vectorised(state) => {
                let digest = state.clone().finish();
                digest.as_ref().try_into().expect("it has 32 bytes")
            }
        }
    }
}

#[cfg(all(test, feature = "pack", target_os = "linux", target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn both_ways_give_the_same_digests() {
        let bytes = Vec::from_iter((0..1000_u32).map(|index| index as u8));
        for mut way in [
            Sha256::Usual(sha2::Sha256::new()),
            Sha256::Vectorised(ring::digest::Context::new(&ring::digest::SHA256)),
        ] {
            let mut md5 = md5::Md5::new();
            way.update_with(&mut md5, &bytes[..333]);
            assert_eq!(md5.finalize(), md5::Md5::digest(&bytes[..333]));
            way.update(&bytes[333..]);
            assert_eq!(way.digest(), *sha2::Sha256::digest(&bytes));
        }
    }
}
