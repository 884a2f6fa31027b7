//! Whether Calc finds each function of an add-in. None is called.
//!
//! Calc takes a function's name from the settings. For the rest it inspects the add-in, and passes
//! over a method whose types it cannot convert. The probe asks the same of the same services.

use super::application::NOT_INSTALLED;
use super::{NOT_WORKING, Notes, Reply, Step, Subject, Topic};
use crate::base::xml::Location;
use crate::check::add_in_fault;
use crate::extension::declared::AddIn;
use crate::extension::native::types::{Method, Parameter};
use crate::extension::settings::Node;

const FUNCTIONS: Topic = Topic("add-in function", "add-in functions");

pub(crate) fn steps(subject: &Subject) -> Vec<Step> {
    let step = |AddIn {
                    node: add_in,
                    functions,
                }: &AddIn| {
        let functions = Vec::from_iter(functions.iter().copied().map(Function::read));
        functions.first()?;
        let doing = format!("inspecting the add-in `{}`", add_in.name);
        let step = Step::new(FUNCTIONS, "FindAddInFunctions", doing)
            .with([&add_in.name])
            .with(functions.iter().flat_map(|it| [&it.name, &it.shown]))
            .counting(functions.len())
            .at(&add_in.at)
            .needing(subject.runtimes.iter().copied());
        Some(step.judged_by(move |reply, notes| judge(&functions, reply, notes)))
    };
    subject.declared.add_ins.iter().filter_map(step).collect()
}

struct Function {
    name: String,
    /// What a formula calls it in an English office. Empty if the settings do not say.
    shown: String,
    at: Location,
}

impl Function {
    fn read(node: &Node) -> Self {
        let names = || {
            node.property("DisplayName")
                .into_iter()
                .flat_map(|it| &it.values)
        };
        let in_language = |tag| names().find(|value| value.language.as_deref() == tag);
        let shown = [Some("en-US"), Some("en"), None]
            .into_iter()
            .find_map(in_language);
        Self {
            name: node.name.clone(),
            shown: shown.map(|value| value.text.clone()).unwrap_or_default(),
            at: node.at.clone(),
        }
    }

    /// From the probe's two parts.
    fn fault(&self, parts: &[Result<String, String>]) -> Option<String> {
        match parts {
            [Err(words), _] | [_, Err(words)] => Some(words.clone()),
            [Ok(signature), _] => {
                let fault = add_in_fault(&self.method(signature))?;
                Some(format!("it {fault}, which Calc cannot pass"))
            }
            _ => None,
        }
    }

    fn method(&self, signature: &str) -> Method {
        let mut lines = signature.lines();
        let parameter = |line: &str| Parameter {
            of_type: line.trim_start_matches("out ").to_owned(),
            is_written: line.starts_with("out "),
        };
        Method {
            name: self.name.clone(),
            returns: lines.next().unwrap_or_default().to_owned(),
            parameters: lines.map(parameter).collect(),
        }
    }
}

fn judge(functions: &[Function], reply: &Reply, notes: &mut Notes) {
    match reply.answer.as_deref() {
        Ok(NOT_INSTALLED) => notes.untried("the office has no Calc"),
        Err(words) => _ = notes.failed(words),
        Ok(_) => {}
    }
    for (function, parts) in functions.iter().zip(reply.parts.chunks(2)) {
        if let Some(cause) = function.fault(parts) {
            let message = format!(
                "Calc does not find the function `{}`: {cause}",
                function.name
            );
            notes.report(NOT_WORKING, message).at(&function.at);
        }
    }
}
