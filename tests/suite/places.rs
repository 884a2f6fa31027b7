//! macOS and Flatpak.
