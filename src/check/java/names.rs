//! The names of a Java component's implementations and services, as far as its constants show.

use std::collections::BTreeSet;

use super::program::{Program, dotted};
use super::registration::{self, FACTORIES, JAVA_REGISTRATION, WRITER};
use crate::check::components::Code;
use crate::check::set::Claimed;
use crate::check::{Checker, Offered};
use crate::extension::components::Implementation;
use crate::extension::java::class::Class;

/// With these, a class gets names from elsewhere than its constants.
#[rustfmt::skip]
const INDIRECT: [&str; 8] = [
    "forName", "loadClass", "getResource", "getResources", "getResourceAsStream", "getBundle",
    "getProperty", "getMethod",
];
/// With these, it makes names from parts of a class's name.
#[rustfmt::skip]
const DERIVING: [&str; 4] = ["getSimpleName", "getCanonicalName", "getPackage", "getPackageName"];

/// Each text that may be a name.
struct Names {
    whole: BTreeSet<String>,
    /// Those to which the code may add more.
    starts: BTreeSet<String>,
}

impl Names {
    /// `None` where only running the code could tell.
    fn of(program: &Program) -> Option<Self> {
        let involved = || program.all_classes().filter(|class| registers(class));
        let is_indirect = |class: &Class| class.uses_any(&INDIRECT) || class.uses_any(&DERIVING);
        if program.is_partial
            || !program.gaps.is_empty()
            || involved().any(is_indirect)
            || program.own_classes().any(derives_a_constant)
        {
            return None;
        }
        let mentioned = involved().flat_map(Class::classes);
        let mut whole = BTreeSet::from_iter(mentioned.map(|name| dotted(name)));
        let mut starts = BTreeSet::new();
        for class in program.all_classes() {
            whole.insert(dotted(&class.name));
            for text in class.strings() {
                // Since Java 9, this stands for an operand of `+`.
                match text.split_once('\u{1}') {
                    Some((start, _)) if is_name(start) && start.contains('.') => {
                        starts.insert(start.to_owned())
                    }
                    _ if !is_name(text) => false,
                    _ if text.ends_with('.') => starts.insert(text.to_owned()),
                    _ => whole.insert(text.to_owned()),
                };
            }
        }
        // A name such as `BASE + ".Service"` has its start among the whole ones.
        let is_ending = |text: &str| text.trim_start_matches('\u{1}').starts_with('.');
        if involved().any(|class| class.strings().any(is_ending)) {
            starts.extend(whole.iter().filter(|name| name.contains('.')).cloned());
        }
        Some(Self { whole, starts })
    }

    fn has(&self, name: &str) -> bool {
        self.whole.contains(name) || self.starts.iter().any(|start| name.starts_with(start))
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && !text.contains([' ', '/', '\n'])
}

fn derives_a_constant(class: &Class) -> bool {
    let initializer = registration::method(class, ("<clinit>", "()"));
    let mut used = initializer
        .into_iter()
        .flat_map(|method| class.used_by(method));
    used.any(|member| DERIVING.contains(&&*member.name))
}

fn registers(class: &Class) -> bool {
    let mut signatures = FACTORIES.iter().chain([&WRITER]);
    signatures.any(|&signature| registration::method(class, signature).is_some())
        || class.uses_any(&["writeRegistryServiceInfo"])
}

/// For a component that the office runs to ask.
pub(crate) fn offer(checker: &mut Checker, code: &Code, program: &Program) {
    claim(checker, code, program);
    let Some(names) = Names::of(program) else {
        return checker.offer_all(Offered::Service, "");
    };
    for name in &names.whole {
        checker.offer(Offered::Service, name);
    }
    for start in &names.starts {
        checker.offer_all(Offered::Service, start);
    }
}

/// Claims what the registration class registers, itself or through classes that it calls.
fn claim(checker: &mut Checker, code: &Code, program: &Program) {
    let Some((first, writer)) = registration::entry_point(program, &[WRITER]) else {
        return;
    };
    let used = first.used_by(writer).into_iter();
    let called = used.filter(|member| *member.name == *WRITER.0);
    let owners = BTreeSet::from_iter(called.map(|member| &member.owner).chain([&first.name]));
    for class in program
        .all_classes()
        .filter(|class| owners.contains(&class.name))
    {
        let method = registration::method(class, WRITER);
        for name in method.iter().flat_map(|found| class.registered_by(found)) {
            checker.claim(Claimed::ActiveImplementation, &name, code.live, code.at());
        }
    }
}

/// A factory that compares names gives nothing for one that is nowhere in the code.
pub(crate) fn check_declared(
    checker: &mut Checker,
    code: &Code,
    program: &Program,
    implementations: &[Implementation],
) {
    let compares = |(class, factory): (&Class, _)| {
        let mut used = class.used_by(factory).into_iter();
        used.any(|member| &*member.name == "equals")
    };
    let is_choosy = registration::entry_point(program, FACTORIES).is_some_and(compares);
    let Some(names) = Names::of(program).filter(|_| is_choosy) else {
        return;
    };
    if checker
        .meter(&code.path)
        .work(implementations.len() * names.starts.len())
        .is_err()
    {
        return;
    }
    let unknown = implementations.iter().filter(|one| !names.has(&one.name));
    for Implementation { name, at, .. } in unknown {
        let known = || names.whole.iter().map(String::as_str);
        let help = match checker.tree.budget.meant(name, known) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "write the name that the class's factory method compares with".to_owned(),
        };
        let message = format!("the code in `{}` has no implementation `{name}`", code.path);
        checker.report(JAVA_REGISTRATION, message).at(at).help(help);
    }
}
