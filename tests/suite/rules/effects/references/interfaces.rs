//! Python classes that lack what the office calls.

use super::super::case::Case;
use super::super::native::types::ADD_IN;
use super::commands::{ALIAS, PROTOCOL, SERVICE, calling};
use crate::support::*;

const BASES: &str = "XJob, XJobExecutor, XDispatch, XDispatchProvider)";
const IMPORTS: &str = "from com.sun.star.frame import XDispatchProviderInterceptor
from com.sun.star.task import XAsyncJob
class Tool";

fn deriving(bases: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, _| {
        oxt.replace("tool.py", BASES, &format!("{bases})")).replace(
            "tool.py",
            "class Tool",
            IMPORTS,
        )
    }
}

fn working_at_once(bases: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        deriving(bases)(oxt, tag).replace(
            "tool.py",
            "*arguments): pass",
            "*arguments): self.trigger('')",
        )
    }
}

/// Renames the add-in's method, and adds code after its class.
fn renamed(code: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    const HELPER: &str = "g_ImplementationHelper =";
    move |oxt, tag| {
        oxt.replace("add.py", "def twice", "def double").replace(
            "add.py",
            HELPER,
            &format!("{}\n{HELPER}", code.replace("TAG", tag)),
        )
    }
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const LACKS: &str = "warning python-interface";
    vec![
        PROTOCOL.dead(LACKS, "a class that is no provider", deriving("XJob, XJobExecutor, XDispatch")),
        PROTOCOL.works("a class that is an interceptor", deriving("XDispatch, XDispatchProviderInterceptor")),
        SERVICE.dead(LACKS, "a class that is no executor", deriving("XJob, XDispatch")),
        SERVICE.works("a class that works as it is made", working_at_once("XJob, XDispatch")),
        SERVICE.dead(LACKS, "a class that is no job", |oxt, tag| {
            calling("vnd.sun.star.job:service=org.example.TAG.Tool")(deriving("XJobExecutor")(oxt, tag), tag)
        }),
        ALIAS.dead(LACKS, "a class that is only an executor", deriving("XJobExecutor")),
        ALIAS.works("a class that works as it is made", working_at_once("XJobExecutor")),
        ALIAS.works("a class that is an asynchronous job", |oxt, tag| {
            let method = "executeAsync(self, arguments, listener): listener.jobFinished(self, None);";
            deriving("XAsyncJob")(oxt, tag).replace("tool.py", "execute(self, arguments):", method)
        }),
        ADD_IN.dead("warning missing-add-in-function", "a class that lacks the method", renamed("")),
        ADD_IN.works("a class that gets the method later", renamed("Add.twiceTAG = Add.doubleTAG")),
        ADD_IN.works("a class that gets a computed method", renamed("setattr(Add, 'twice' + 'TAG', Add.doubleTAG)")),
    ]
}
