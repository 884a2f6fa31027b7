//! What an extension needs on the machine, beyond the office itself.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The office's loader of Python components.
    Python,
    PythonMacros,
    /// The one Python that its native modules load in, such as `3.11`.
    PythonVersion(String),
    /// Neither the extension, the office nor the standard library has it.
    PythonModule(String),
    Java,
    /// The release that its newest class file is for, such as 17.
    JavaAtLeast(u16),
    /// By the name that the loader looks for, such as `libvoikko.so.1`.
    SystemLibrary(String),
    Application(Application),
}

/// A part of the office that distributions package by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Application {
    Writer,
    Calc,
    Impress,
    Draw,
    Math,
    Base,
}
