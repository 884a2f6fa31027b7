//! Jobs, options pages, add-ins, paths and components.

use super::super::case::{Case, Subject};
use super::super::native::types::ADD_IN;
use super::{WRITER, edit, nodes, props, with_tool};
use crate::support::*;

const JOB: Subject = Subject {
    name: "job",
    make: |tag| {
        let job = props(&[
            ("Service", &format!("org.example.{tag}.Tool")),
            ("Context", WRITER),
        ]);
        let body = nodes(&format!("Jobs +{tag}Job"), &job)
            + &nodes(&format!("Events +OnNew JobList +{tag}Job"), " ");
        with_tool(tag).file("a.xcu", xcu("Jobs", &body))
    },
    probe: "office.left(tag)",
};

const PAGE: Subject = Subject {
    name: "options page",
    make: |tag| {
        let leaf = props(&[
            ("Label", tag),
            ("OptionsPage", "%origin%/page.xdl"),
            ("EventHandlerService", ""),
        ]);
        let dialog = "<dlg:window xmlns:dlg='http://openoffice.org/2000/dialog' dlg:id='Page' dlg:left='0' dlg:top='0' \
                      dlg:width='90' dlg:height='50' dlg:withtitlebar='false'></dlg:window>";
        Oxt::new(tag, "1")
            .file(
                "a.xcu",
                xcu(
                    "OptionsDialog",
                    &nodes(&format!("Nodes +Writer Leaves +{tag}"), &leaf),
                ),
            )
            .file("page.xdl", dialog)
    },
    probe: "options_page_opens(tag)",
};

const AUTOTEXT: Subject = Subject {
    name: "AutoText",
    make: |tag| {
        let list =
            "<block-list:block-list xmlns:block-list='http://openoffice.org/2001/block-list'/>";
        let group = Oxt::sound().file("BlockList.xml", list).zip();
        Oxt::new(tag, "1")
            .file(
                "a.xcu",
                xcu(
                    "Paths",
                    &nodes("Paths +AutoText InternalPaths +%origin%/texts/en-US", ""),
                ),
            )
            .file(&format!("texts/en-US/{tag}.bau"), group)
    },
    probe: "has_autotext_group(tag)",
};

const COMPONENT: Subject = Subject {
    name: "component",
    make: |tag| {
        let script = with_tool(tag).text("tool.py");
        Oxt::new(tag, "1")
            .passive(&format!("org.example.{tag}.Tool"))
            .file("a.py", script)
    },
    probe: "office.create(f'org.example.{tag}.Tool')",
};

fn serving(service: &'static str) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, _| {
        oxt.replace(
            "a.components",
            "org.example.Service",
            &format!("com.sun.star.{service}"),
        )
    }
}

fn stamped(times: &'static [(&str, &str)]) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, _| oxt.replace("a.xcu", "> </node>", &format!(">{}</node>", props(times)))
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const IDLE: &str = "warning idle-job";
    const NO_FILE: &str = "warning missing-origin-file";
    const UNREAD: &str = "warning unread-path";
    let mut cases = vec![
        JOB.sound(),
        JOB.dead("warning missing-service", "no such service", edit(".Tool", ".Job")),
        JOB.dead(IDLE, "the event in another letter case", edit("OnNew", "onNew")),
        JOB.dead(IDLE, "an event that nobody raises", edit("OnNew", "OnDocumentStart")),
        JOB.dead(IDLE, "another name in the list", edit("TAGJob' oor:op='fuse'> ", "TAGJobs' oor:op='fuse'> ")),
        JOB.dead(IDLE, "no such module", edit("TextDocument", "Writer")),
        JOB.works("switched on again", stamped(&[("AdminTime", "2022-01-01T00:00:00"), ("UserTime", "2021-01-01T00:00:00")])),
        JOB.dead(IDLE, "stamped as done", stamped(&[("UserTime", "2021-01-01T00:00:00")])),
        JOB.dead(IDLE, "a stamp that is no date", stamped(&[("AdminTime", "01.01.2022/00:00:00")])),
        JOB.dead("warning ignored-setting", "an event that is not added", edit("'OnNew' oor:op='fuse'", "'OnCreate'")),
        PAGE.sound(),
        PAGE.dead(NO_FILE, "no such file", edit("page.xdl", "Page.xdl")),
        PAGE.dead(NO_FILE, "a relative path", edit("%origin%/", "")),
        PAGE.dead(NO_FILE, "no page", edit("%origin%/page.xdl", "")),
        ADD_IN.sound(),
        ADD_IN.dead("warning missing-add-in-function", "no such method", edit("'twice", "'twize")),
        ADD_IN.dead("warning missing-service", "no such service", edit(".Add'", ".Adder'")),
        ADD_IN.dead("warning missing-add-in-function", "a space in the name", edit("TWICE", "TWICE "))
            .probed_by("add_in_result(' ' + tag) == '42'"),
        AUTOTEXT.sound(),
        AUTOTEXT.works("by the office's language", edit("en-US", "$(vlang)")),
        AUTOTEXT.dead(UNREAD, "one level too deep", edit("/en-US", "")),
        AUTOTEXT.dead(UNREAD, "no such path", edit("AutoText", "Autotext")),
        AUTOTEXT.dead(NO_FILE, "no such folder", edit("texts", "text")),
        AUTOTEXT.dead(NO_FILE, "the variable in capitals", edit("%origin%", "%ORIGIN%")),
        COMPONENT.sound(),
        COMPONENT.works("a service of the office that does no harm", serving("task.JobExecutor")),
        COMPONENT.stops("error duplicate-implementation", "an implementation of the office", |oxt, tag| {
            let rename = |oxt: Oxt, path| oxt.replace(path, &format!("org.example.{tag}.Tool"), "com.sun.star.comp.framework.Desktop");
            ["a.components", "a.py"].into_iter().fold(oxt, rename)
        }),
        JOB.stops("error office-service", "a service of the office", |oxt, _| oxt.replace("tool.py", "task.Job'", "frame.Desktop'")),
    ];
    cases.extend([
        "awt.Toolkit",  "document.FilterFactory", "document.TypeDetection",
        "frame.Desktop", "frame.Frame", "frame.ModuleManager", "text.TextDocument",
        "ucb.UniversalContentBroker", "util.PathSubstitution", "util.URLTransformer",
    ].map(|service| COMPONENT.stops("error office-service", service, serving(service))));
    cases
}
