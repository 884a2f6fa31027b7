//! Extensions as add-ons of the office's Flatpak.
