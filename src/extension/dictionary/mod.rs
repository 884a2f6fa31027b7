//! Spelling, hyphenation and thesaurus files.
