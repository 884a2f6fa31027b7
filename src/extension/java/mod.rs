//! Jars and class files.
