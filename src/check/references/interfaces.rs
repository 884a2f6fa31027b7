//! The interface through which the office calls a Python class that a setting names.

use super::resolver::Resolver;
use crate::diagnostic::Rule;

/// What a setting makes of a service.
pub(crate) struct Use {
    noun: &'static str,
    interface: &'static str,
    /// Those that the office takes as well, or that derive from it.
    alternatives: &'static [&'static str],
    /// Being made at the right time may be all that it needs.
    may_work_in_constructor: bool,
}

pub(crate) const HANDLER: Use = Use {
    noun: "a protocol handler",
    interface: "frame.XDispatchProvider",
    alternatives: &[
        "frame.XAppDispatchProvider",
        "frame.XDesktop2",
        "frame.XDispatchProviderInterceptor",
        "frame.XFrame2",
        "inspection.XObjectInspector",
    ],
    may_work_in_constructor: false,
};

pub(crate) const COMMAND: Use = Use {
    noun: "the target of a `service:` URL",
    interface: "task.XJobExecutor",
    alternatives: &[],
    may_work_in_constructor: true,
};

pub(crate) const JOB: Use = Use {
    noun: "a job",
    interface: "task.XJob",
    alternatives: &["task.XAsyncJob"],
    may_work_in_constructor: true,
};

pub(crate) const PYTHON_INTERFACE: &Rule = &Rule {
    name: "python-interface",
    summary: "The Python class of a protocol handler, a job or a `service:` URL lacks the interface through which the office calls it.",
    effect: "the command or job does nothing",
    fix: "derive a handler from `XDispatchProvider`, a job from `XJob`, and the target of a `service:` URL from `XJobExecutor`",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver, service: &str, used_as: &Use) {
    let Some(class) = resolver.registered.class(service) else {
        return;
    };
    let Use {
        noun,
        interface,
        alternatives,
        ..
    } = *used_as;
    let fits = |base: &String| base == interface || alternatives.contains(&base.as_str());
    let may_work = !class.foreign.is_empty()
        || class.interfaces.iter().any(fits)
        || (used_as.may_work_in_constructor && !class.has_idle_constructor);
    if may_work {
        return;
    }
    (resolver.checker.verdict.deferred.unfit_services).insert(service.to_owned());
    if resolver.unfit.insert((&class.name, interface)) {
        let message = format!(
            "the class `{}` is {noun}, and lacks the interface for that",
            class.name
        );
        let finding = resolver.report(PYTHON_INTERFACE, &class.at, message);
        finding.help(format!("add `com.sun.star.{interface}` to its bases"));
    }
}
