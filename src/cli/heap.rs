//! Has glibc give large buffers back to the system.
//!
//! Once one is freed, glibc puts the next ones into a thread's heap, which keeps their pages. With
//! 10,000 extensions that costs up to 10 MiB, and no safe call prevents it.

#![allow(unsafe_code)]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) fn return_large_buffers() {
    // Above what a chunk for the compressor takes.
    const LARGE: i32 = 1 << 20;
    // SAFETY: both calls take only numbers, and no other thread runs yet.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE);
        // Otherwise each chunk would then shrink the heap, and the next grow it.
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * LARGE);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn return_large_buffers() {}
