//! What a menu entry's URL leads to.

use super::super::case::{Case, Subject};
use super::{edit, menu, nodes, props, with_tool};
use crate::support::*;

const RUNS: &str = "menu_entry_runs(tag)";

const MACRO: Subject = Subject {
    name: "macro",
    make: with_macro,
    probe: RUNS,
};

pub fn with_macro(tag: &str) -> Oxt {
    let module = format!(
        "<script:module xmlns:script='http://openoffice.org/2000/script' script:name='Main' script:language='StarBasic'>\
         Sub Mark\nOpen Environ(\"HOME\") + \"/{tag}\" For Output As #1\nClose #1\nEnd Sub</script:module>"
    );
    let url = format!("vnd.sun.star.script:{tag}.Main.Mark?language=Basic&location=application");
    Oxt::new(tag, "1")
        .library(tag)
        .file(&format!("{tag}/Main.xba"), module)
        .file("a.xcu", menu(tag, &url))
}

pub const SERVICE: Subject = Subject {
    name: "service",
    make: |tag| {
        with_tool(tag).file(
            "a.xcu",
            menu(tag, &format!("service:org.example.{tag}.Tool?go")),
        )
    },
    probe: RUNS,
};

pub const PROTOCOL: Subject = Subject {
    name: "protocol",
    make: |tag| {
        let patterns = props(&[("Protocols", &format!("org.{tag}:*"))]);
        let handler = nodes(&format!("HandlerSet +org.example.{tag}.Tool"), &patterns);
        with_tool(tag)
            .file("a.xcu", xcu("ProtocolHandler", &handler))
            .item(
                "configuration-data",
                "b.xcu",
                menu(tag, &format!("org.{tag}:go")),
            )
    },
    probe: RUNS,
};

pub const ALIAS: Subject = Subject {
    name: "job URL",
    make: |tag| {
        let service = props(&[("Service", &format!("org.example.{tag}.Tool"))]);
        with_tool(tag)
            .file(
                "a.xcu",
                menu(tag, &format!("vnd.sun.star.job:alias={tag}Job")),
            )
            .item(
                "configuration-data",
                "b.xcu",
                xcu("Jobs", &nodes(&format!("Jobs +{tag}Job"), &service)),
            )
    },
    probe: RUNS,
};

const OFFICE_COMMAND: Subject = Subject {
    name: "command",
    make: |tag| Oxt::new(tag, "1").file("a.xcu", menu(tag, ".uno:WordCountDialog")),
    probe: "dispatcher_of(tag)[0]",
};

pub fn calling(url: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| oxt.file("a.xcu", menu(tag, &url.replace("TAG", tag)))
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const DEAD: &str = "warning dead-command";
    const NO_SERVICE: &str = "warning missing-service";
    vec![
        MACRO.sound(),
        MACRO.works("in another letter case", edit("Main.Mark", "MAIN.mark")),
        MACRO.works("the short form", calling("macro:///TAG.Main.Mark()")),
        MACRO.works("in another extension", |_, tag| Oxt::new(tag, "1").file("a.xcu", with_macro(tag).text("a.xcu")))
            .beside(|tag| with_macro(tag).replace(DESCRIPTION, "org.example", "org.other").file("a.xcu", xcu("Common", ""))),
        MACRO.dead(DEAD, "no such procedure", edit("Main.Mark", "Main.Marks")),
        MACRO.dead(DEAD, "no library", calling("macro:///Main.Mark")),
        MACRO.dead(DEAD, "the short form with two slashes", calling("macro://TAG.Main.Mark")),
        MACRO.dead(DEAD, "the short form with no slash", calling("macro:TAG.Main.Mark")),
        MACRO.dead(DEAD, "the short form for the document", calling("macro://./TAG.Main.Mark")),
        MACRO.dead(DEAD, "no location", edit("&amp;location=application", "")),
        MACRO.dead(DEAD, "in the document", edit("=application", "=document")),
        MACRO.dead(DEAD, "the language in lower case", edit("=Basic", "=basic")),
        MACRO.dead(DEAD, "the protocol misspelt", edit("star.script:", "star.scripts:")),
        MACRO.dead(DEAD, "a line break before the URL", edit("vnd.sun", "\n  vnd.sun")),
        MACRO.dead(DEAD, "Python that is not there", calling("vnd.sun.star.script:a.py$f?language=Python&location=application")),
        MACRO.dead(DEAD, "among the user's", edit("=application", "=user:uno_packages")),
        SERVICE.sound(),
        SERVICE.dead(NO_SERVICE, "misspelt", edit(".Tool", ".Tools")),
        PROTOCOL.sound(),
        PROTOCOL.dead(NO_SERVICE, "no such handler", edit(".Tool", ".Handler")),
        PROTOCOL.dead(DEAD, "no asterisk", edit(":*", ":")),
        ALIAS.sound(),
        ALIAS.dead(DEAD, "no such job", edit("TAGJob", "TAGJobs")),
        OFFICE_COMMAND.sound(),
        OFFICE_COMMAND.works("in lower case", edit("WordCountDialog", "wordcountdialog")),
        OFFICE_COMMAND.works("in no menu of the office", edit("WordCountDialog", "InsertText?Text:string=a")),
        OFFICE_COMMAND.dead(DEAD, "misspelt", edit("Dialog", "Dialogue")),
    ]
}
