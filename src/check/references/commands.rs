//! The URL that a menu entry, a button or a shortcut dispatches.

use super::resolver::{Reference, Resolver};

use super::{interfaces, jobs, services};
use crate::base::xml::Location;
use crate::check::Offered;
use crate::diagnostic::Rule;
use crate::extension::declared::command::{Command, Script, Start};
use crate::extension::media_type::Kind;
use crate::extension::url;
use crate::target::inventory::Supplied;

pub(crate) const DEAD_COMMAND: &Rule = &Rule {
    name: "dead-command",
    summary: "The URL of a menu entry, button or shortcut names no macro, job, protocol or command that is there.",
    effect: "choosing it does nothing, or shows an error",
    fix: "correct the URL, or add what it names",
    ..Rule::WARNING
};

pub(crate) fn check(resolver: &mut Resolver, command: &str, at: &Location) {
    if resolver.offers(Offered::Protocol, command) {
        return;
    }
    let reference = Reference::new(command, at, DEAD_COMMAND);
    match Command::parse(command) {
        Command::Script(address) => script(resolver, address, at),
        Command::Macro(name) => basic(resolver, name, at),
        Command::DocumentMacro(address) => in_a_document(resolver, address, at),
        Command::Service(name) => services::expect_as(resolver, name, at, &interfaces::COMMAND),
        Command::Job(start) => job(resolver, start, at),
        Command::OfTheOffice(name) => of_the_office(resolver, name, reference),
        Command::Load => {}
        Command::Other => protocol(resolver, reference),
    }
}

fn script(resolver: &mut Resolver, script: Script, at: &Location) {
    let name = script.name;
    let is_own_macro = || resolver.offers(Offered::Macro, &url::decode(name).to_lowercase());
    let cause = match (script.language, script.location) {
        (None, _) => "the script URL has no `language`".to_owned(),
        (_, None) => "the script URL has no `location`".to_owned(),
        (Some("Basic"), Some("application")) => return basic(resolver, name, at),
        (Some("Basic"), Some("document")) if !is_own_macro() => return,
        (Some("Basic"), Some(location)) => {
            format!(
                "an extension's Basic macros are not at the location `{}`",
                location.escape_debug()
            )
        }
        // Those are judged wherever they stand, in `scripts`.
        (Some("Python"), _) => return,
        (Some(language @ ("Java" | "JavaScript" | "BeanShell")), Some(location)) => {
            return in_a_parcel(resolver, language, location, at);
        }
        (Some(language), _) => return other_language(resolver, language, at),
    };
    let finding = resolver.report(DEAD_COMMAND, at, cause);
    if !name.contains('$') {
        finding.help("for a Basic macro, end it in `?language=Basic&amp;location=application`");
    }
}

fn in_a_document(resolver: &mut Resolver, address: &str, at: &Location) {
    let name = address.trim_start_matches(['/', '.']);
    if resolver.offers(Offered::Macro, &url::decode(name).to_lowercase()) {
        let message = format!("`macro:{address}` does not lead to an extension's macros");
        let finding = resolver.report(DEAD_COMMAND, at, message);
        finding.help(format!("write `macro:///{name}`, with three slashes"));
    }
}

fn basic(resolver: &mut Resolver, written: &str, at: &Location) {
    let name = url::decode(written).to_lowercase();
    let parts = Vec::from_iter(name.splitn(4, '.').take(3));
    if parts.len() < 3 {
        let message = format!("`{written}` is not the full name of a macro");
        resolver
            .report(DEAD_COMMAND, at, message)
            .help("write `Library.Module.Procedure`");
        return;
    }
    let full = parts.join(".");
    if resolver.offers(Offered::Macro, &full) || resolver.stock.has(Supplied::Library, parts[0]) {
        return;
    }
    let help = resolver.suggest(&full, || resolver.offered(Offered::Macro));
    let reference = Reference::new(&full, at, DEAD_COMMAND);
    resolver.expect(
        Offered::Macro,
        &reference,
        format!("there is no macro `{written}`"),
        help,
    );
}

/// Whether the office reaches a parcel is for the rules about parcels to say.
fn in_a_parcel(resolver: &mut Resolver, language: &str, location: &str, at: &Location) {
    if !matches!(location, "share" | "document") && !resolver.checker.kinds.contains(&Kind::Scripts)
    {
        let message = format!("there are no {language} scripts at the location `{location}`");
        let finding = resolver.report(DEAD_COMMAND, at, message);
        finding.help("call a UNO component with a `service:` URL instead");
    }
}

fn other_language(resolver: &mut Resolver, language: &str, at: &Location) {
    let provider = format!("com.sun.star.script.provider.ScriptProviderFor{language}");
    let help = resolver.suggest(language, || {
        ["Basic", "Python", "Java", "JavaScript", "BeanShell"]
    });
    let message = format!("the office knows no script language `{language}`");
    let reference = Reference::new(&provider, at, DEAD_COMMAND);
    resolver.expect(Offered::Service, &reference, message, help);
}

fn job(resolver: &mut Resolver, start: Option<Start>, at: &Location) {
    let (member, name) = match start {
        Some(Start::Event(name)) => (jobs::EVENT, name),
        Some(Start::Job(name)) => (jobs::JOB, name),
        Some(Start::Service(name)) => {
            return services::expect_as(resolver, name, at, &interfaces::JOB);
        }
        None => {
            let message = "the job URL has no `alias=`, `event=` or `service=`";
            resolver.report(DEAD_COMMAND, at, message);
            return;
        }
    };
    resolver.started.insert(member.offered_as(name));
    resolver.expect_member(member, None, Reference::new(name, at, DEAD_COMMAND));
}

fn of_the_office(resolver: &mut Resolver, written: &str, reference: Reference) {
    let stock = resolver.stock;
    // Code can take any command, by intercepting it.
    if !stock.is_known()
        || (resolver.may_have_lost(Offered::Protocol) && !resolver.code.is_empty())
        || stock.has(Supplied::Command, &written.to_lowercase())
        || (!resolver.code.is_empty() && resolver.code_may_name(written))
    {
        return;
    }
    let help = resolver.suggest(written, || stock.names(Supplied::Command));
    let message = format!(
        "the office has no command `.uno:{}`",
        written.escape_debug()
    );
    resolver.insist(Offered::Protocol, &reference, message, help);
}

fn protocol(resolver: &mut Resolver, reference: Reference) {
    let command = reference.name;
    let handled = resolver
        .stock
        .names(Supplied::Protocol)
        .map(|pattern| pattern.trim_end_matches('*'));
    if handled
        .filter(|start| start.ends_with(':'))
        .any(|start| command.starts_with(start))
    {
        return;
    }
    let help = match command.split_once(':') {
        _ if command.starts_with(char::is_whitespace) => {
            "remove the white space before the URL".to_owned()
        }
        Some((scheme, _)) => resolver
            .suggest(scheme, || {
                [
                    "vnd.sun.star.script",
                    "vnd.sun.star.job",
                    "service",
                    "macro",
                    ".uno",
                ]
            })
            .unwrap_or_else(|| {
                format!("register a protocol handler whose `Protocols` has `{scheme}:*`")
            }),
        None => "begin it with a protocol, such as `service:` or `vnd.sun.star.script:`".to_owned(),
    };
    let message = format!("no protocol handler takes `{}`", command.escape_debug());
    resolver.expect(Offered::Protocol, &reference, message, Some(help));
}
