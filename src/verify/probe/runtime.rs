//! Whether the office can run Python and Java at all.

use super::{Step, Topic};
use crate::check::Need;
use crate::extension::media_type::Kind;

const RUNTIMES: Topic = Topic("runtime", "runtimes");

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Runtime {
    Python,
    PythonMacros,
    Java,
}

impl Runtime {
    pub(crate) fn of_need(need: &Need) -> Option<Self> {
        match need {
            Need::Python => Some(Self::Python),
            Need::PythonMacros => Some(Self::PythonMacros),
            Need::Java | Need::JavaAtLeast(_) => Some(Self::Java),
            _ => None,
        }
    }

    pub(crate) fn of_item(kind: Kind) -> Option<Self> {
        match kind {
            Kind::PythonComponent => Some(Self::Python),
            Kind::JavaComponent | Kind::JavaTypes => Some(Self::Java),
            _ => None,
        }
    }

    /// By the name of a loader, as a `.components` file gives it.
    pub(crate) fn of_loader(loader: &str) -> Option<Self> {
        match loader {
            _ if loader.contains("Python") || loader.contains("pyuno") => Some(Self::Python),
            _ if loader.contains("Java") => Some(Self::Java),
            _ => None,
        }
    }

    /// It fails in an office that lacks the runtime.
    pub(crate) fn step(self) -> Step {
        let (call, service) = match self {
            Self::Python => ("StartRuntime", "com.sun.star.loader.Python"),
            Self::PythonMacros => (
                "StartScriptProvider",
                "com.sun.star.script.provider.ScriptProviderForPython",
            ),
            Self::Java => ("StartJava", "com.sun.star.loader.Java2"),
        };
        Step::new(RUNTIMES, call, format!("starting {}", self.name())).with([service])
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Python => "Python",
            Self::PythonMacros => "support for Python macros",
            Self::Java => "Java",
        }
    }

    pub(crate) fn debian_packages(self) -> &'static str {
        match self {
            Self::Python => "python3-uno",
            Self::PythonMacros => "libreoffice-script-provider-python",
            Self::Java => "libreoffice-java-common default-jre-headless",
        }
    }
}
