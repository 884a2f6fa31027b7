//! Python components and macros.

mod limits;
mod own_folder;
mod search_path;
mod targets;

use super::case::{Case, Effect, Subject};
use super::harness::effect_tests;
use crate::support::*;

effect_tests!(cases);

const TOOL: &str = "tool.py";
const SOURCE: &str = "import unohelper
from com.sun.star.task import XJob
ANSWER = 'ok'
#top
class Tool(unohelper.Base, XJob):
    def __init__(self, context):
        self.context = context
    def execute(self, arguments):
        return ANSWER

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Tool, 'org.example.TAG.Impl', ('org.example.TAG.Service',))
";

fn active(tag: &str) -> Oxt {
    Oxt::new(tag, "1").item(
        "uno-component;type=Python",
        TOOL,
        SOURCE.replace("TAG", tag),
    )
}

const ACTIVE: Subject = Subject {
    name: "component",
    make: active,
    probe: "python_answers(tag)",
};

const PASSIVE: Subject = Subject {
    name: "declared component",
    make: |tag| {
        let declared = components(&format!("org.example.{tag}.Impl"))
            .replace("a.py", TOOL)
            .replace("example.Service", &format!("example.{tag}.Service"));
        let oxt = Oxt::new(tag, "1").item("uno-components", "a.components", declared);
        oxt.file(TOOL, SOURCE.replace("TAG", tag))
    },
    ..ACTIVE
};

/// Puts code at the top of the component, and adds files. `TAG` stands for the tag in both.
fn with(top: &'static str, files: &'static [(&str, &str)]) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, tag| {
        let add = |more: Oxt, &(path, text): &(&str, &str)| {
            more.file(&path.replace("TAG", tag), text.replace("TAG", tag))
        };
        files
            .iter()
            .fold(oxt.replace(TOOL, "#top", &top.replace("TAG", tag)), add)
    }
}

/// Replaces each occurrence.
fn edit(old: &'static str, new: &'static str) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, _| {
        assert_contains(&oxt.text(TOOL), old);
        let edited = oxt.text(TOOL).replace(old, new);
        oxt.file(TOOL, edited)
    }
}

fn prefixed(start: &'static [u8]) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, _| {
        let bytes = [start, oxt.text(TOOL).as_bytes()].concat();
        oxt.file(TOOL, bytes)
    }
}

/// Imports a module of `pythonpath` that has this ending and content.
fn importing(
    ending: &'static str,
    content: impl AsRef<[u8]> + Sync,
) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, tag| {
        with("import TAG", &[])(oxt, tag).file(&format!("pythonpath/{tag}.{ending}"), &content)
    }
}

fn zipped(content: &'static str) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, tag| {
        let archive = Oxt::sound()
            .file(&format!("{tag}/__init__.py"), content)
            .zip();
        with("import TAG", &[])(oxt, tag).file("pythonpath.zip", archive)
    }
}

pub fn cases() -> Vec<Case> {
    let topics = [
        syntax(),
        imports(),
        search_path::cases(),
        own_folder::cases(),
        failures(),
        registration(),
        clashes(),
    ];
    [ACTIVE.sound(), PASSIVE.sound()]
        .into_iter()
        .chain(topics.into_iter().flatten())
        .collect()
}

#[rustfmt::skip]
fn syntax() -> Vec<Case> {
    const SYNTAX: &str = "warning python-syntax";
    const BROKEN: &[(&str, &str)] = &[("pythonpath/TAG.py", "def f(:")];
    vec![
        ACTIVE.dead(SYNTAX, "Python 2", with("print 'x'", &[])),
        ACTIVE.dead(SYNTAX, "a handler of Python 2", with("try: pass\nexcept Exception, error: pass", &[])),
        PASSIVE.dead(SYNTAX, "a tab among spaces", with("if ANSWER:\n        a = 1\n\tb = 2", &[])),
        ACTIVE.dead(SYNTAX, "return outside a function", with("if not ANSWER: return", &[])),
        ACTIVE.dead(SYNTAX, "a late import from the future", with("from __future__ import division", &[])),
        ACTIVE.dead(SYNTAX, "syntax of Python 3.12", with("type Number = int", &[])).since((25, 2), Effect::Works),
        ACTIVE.works("syntax of Python 3.10", with("match ANSWER:\n    case found: pass\nprint(found)", &[])),
        ACTIVE.dead(SYNTAX, "a byte order mark", prefixed(b"\xef\xbb\xbf")),
        ACTIVE.dead(SYNTAX, "declared Latin-1", prefixed(b"# coding: latin-1\n# \xfc\n")),
        ACTIVE.works("carriage returns", edit("\n", "\r")),
        ACTIVE.works("a module with a byte order mark", importing("py", b"\xef\xbb\xbfa = 1")),
        ACTIVE.works("a module in declared Latin-1", importing("py", b"# coding: latin-1\na = '\xfc'")),
        ACTIVE.works("a module with Latin-1 in a comment", importing("py", b"a = 1 # \xfc")),
        ACTIVE.dead(SYNTAX, "a module in undeclared Latin-1", importing("py", b"a = '\xfc'")),
        ACTIVE.dead(SYNTAX, "a broken module, imported late", |oxt, tag| {
            with("", BROKEN)(oxt, tag).replace(TOOL, "return", &format!("import {tag}; return"))
        }),
        ACTIVE.works("a broken module, tried", with("try: import TAG\nexcept SyntaxError: pass", BROKEN)),
        ACTIVE.works("a broken module, unused", with("", BROKEN)),
        ACTIVE.dead(SYNTAX, "a broken module in the zip", zipped("def f(:")),
    ]
}

#[rustfmt::skip]
fn imports() -> Vec<Case> {
    const IMPORT: &str = "warning python-import";
    const TYPE: &str = "warning python-uno-type";
    const NATIVE: &str = "warning python-native-module";
    const DROPPED: &str = "warning python-dropped-module";
    const BESIDE: &[(&str, &str)] = &[("TAG.py", "")];
    const PACKAGE: &[(&str, &str)] = &[
        ("pythonpath/TAG/__init__.py", "from .inner import VALUE"),
        ("pythonpath/TAG/inner.py", "VALUE = 1"),
        ("pythonpath/TAG/old.py", "import inner"),
    ];
    vec![
        ACTIVE.dead(IMPORT, "an absent module", with("import absent_TAG", &[])),
        PASSIVE.dead(IMPORT, "an absent module, through another", importing("py", "import jsno")),
        ACTIVE.works("an absent module, guarded", with(
            "try: import absent\nexcept ImportError: pass\nif not ANSWER: import absent\ndef f(): import absent", &[])),
        ACTIVE.dead(IMPORT, "a module beside it", with("import TAG", BESIDE)),
        ACTIVE.works("a module beside it, put on the path", with(
            "import os, sys\nsys.path.append(os.path.dirname(__file__))\nimport TAG", BESIDE)),
        ACTIVE.dead(IMPORT, "a relative import", with("from . import TAG", BESIDE)),
        ACTIVE.dead(IMPORT, "another letter case", with("import mTAG", &[("pythonpath/MTAG.py", "")])),
        ACTIVE.works("a package", with("from TAG import VALUE, inner", PACKAGE)),
        ACTIVE.works("a bare folder", with("import TAG.inner", &[("pythonpath/TAG/inner.py", "")])),
        ACTIVE.dead(IMPORT, "an absent name", with("from TAG import Value", PACKAGE)),
        ACTIVE.dead(IMPORT, "an absent part of a package", with("import TAG.outer", PACKAGE)),
        ACTIVE.dead(IMPORT, "an implicit relative import", with("import TAG.old", PACKAGE)),
        ACTIVE.works("a module in the zip", zipped("import json")),
        ACTIVE.dead(IMPORT, "a zip that is none", with("import TAG", &[("pythonpath.zip", "-")])),
        ACTIVE.dead(IMPORT, "a module of Windows", with("import winreg", &[])),
        ACTIVE.works("a module of the office", with("import officehelper, pyuno", &[])),
        PASSIVE.works("a module of another extension", with("import TAG2", &[]))
            .beside(|tag| with("", &[("pythonpath/TAG.py", "")])(active(&format!("{tag}2")), &format!("{tag}2")))
            .probed_by("python_answers(f'{tag}2') and python_answers(tag)"),
        ACTIVE.dead(DROPPED, "a module of Python 2", with("import ConfigParser", &[])),
        ACTIVE.dead(DROPPED, "a name that has moved", with("from collections import Mapping", &[])),
        ACTIVE.works("a module that is dropped later", with("import cgi", &[])).finding("note python-dropped-module")
            .since((25, 2), Effect::Dead),
        ACTIVE.works("types of each kind", with(
            "from com.sun.star.awt import Point, PosSize\nfrom com.sun.star.awt.FontSlant import ITALIC\n\
             from com.sun.star.awt.FontWeight import BOLD\nfrom com.sun.star.io import IOException", &[])),
        ACTIVE.dead(TYPE, "a misspelt type", with("from com.sun.star.task import XJobExecuter", &[])),
        ACTIVE.dead(TYPE, "a type from another module", with("from com.sun.star.frame import XJobExecutor", &[])),
        ACTIVE.dead(TYPE, "a service as a type", with("from com.sun.star.frame import Desktop", &[])).since((26, 8), Effect::Works),
        ACTIVE.dead(TYPE, "an old-style service as a type", with("from com.sun.star.text import TextDocument", &[])).since((26, 8), Effect::Works),
        ACTIVE.dead(TYPE, "a singleton as a type", with("from com.sun.star.frame import theDesktop", &[])).since((26, 8), Effect::Works),
        ACTIVE.dead(TYPE, "a typedef as a type", with("from com.sun.star.util import Color", &[])),
        ACTIVE.dead(TYPE, "a type without from", with("import com.sun.star.task.XJob", &[])),
        ACTIVE.dead(NATIVE, "a native module for Python 3.8", system_module("cpython-38-x86_64-linux-gnu.so")),
        ACTIVE.dead(NATIVE, "a native module for Windows", importing("cp311-win_amd64.pyd", windows_library())),
        ACTIVE.works("a native module that fits", system_module("cpython-311-x86_64-linux-gnu.so")).since((25, 2), Effect::Dead),
    ]
}

/// The `_json` of Debian's Python under that ending, in a package. Where that Python is not
/// installed, no office runs, and a header is all that `check` reads.
fn system_module(ending: &'static str) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    const BUILT: &str = "/usr/lib/python3.11/lib-dynload/_json.cpython-311-x86_64-linux-gnu.so";
    move |oxt, tag| {
        let code = std::fs::read(BUILT).unwrap_or_else(|_| elf(X86_64, 3, None));
        with(
            "from TAG import _json",
            &[("pythonpath/TAG/__init__.py", "")],
        )(oxt, tag)
        .file(&format!("pythonpath/{tag}/_json.{ending}"), code)
    }
}

#[rustfmt::skip]
fn failures() -> Vec<Case> {
    const FAILS: &str = "warning python-fails";
    vec![
        ACTIVE.dead(FAILS, "an exit", with("from sys import exit as leave\nleave(1)", &[])),
        ACTIVE.works("an exit as a program", with("if __name__ == '__main__': exit()", &[])),
        PASSIVE.dead(FAILS, "a module that raises", importing("py", "raise ImportError('unfinished')")),
        ACTIVE.dead(FAILS, "an interface that is not imported", edit("Base, XJob", "Base, XJob, XJobExecutor")),
        ACTIVE.dead(FAILS, "an undefined name in the constructor", edit("= context", "= ctx")),
        ACTIVE.works("an undefined name past a return", edit("return ANSWER", "if ANSWER: return ANSWER\n        unicode()")),
        ACTIVE.works("a name that a function defines", with("def f():\n    global late\n    late = 1\nf()\nlate", &[])),
        ACTIVE.works("a name that another module sets", with("import TAG\nTAG.late = 1\nfrom TAG import late", &[("pythonpath/TAG.py", "")])),
        ACTIVE.dead(FAILS, "self in the body of a class", edit("    def execute", "    self.count = 0\n    def execute")),
        ACTIVE.dead(FAILS, "an undefined decorator", edit("    def execute", "    @logged\n    def execute")),
        ACTIVE.works("names of a class in its body", edit("    def execute", "    a = 1\n    b = a + len(ANSWER)\n    def execute")),
        ACTIVE.dead("warning python-too-new", "a name of Python 3.12", with("from typing import override", &[])).since((25, 2), Effect::Works),
        ACTIVE.works("a union of types", with("def f(a: list[int] | None): pass", &[])),
        ACTIVE.stops("error python-ends-office", "the end of the process", with("import os\nos._exit(3)", &[])),
    ]
}

#[rustfmt::skip]
fn registration() -> Vec<Case> {
    const WRONG: &str = "warning python-registration";
    const FACTORY: &str = "def getComponentFactory(name, manager, key):\n    return helper.getComponentFactory(name, key, manager)";
    let by_function = |oxt: Oxt, tag: &str| edit("g_ImplementationHelper", "helper")(with(FACTORY, &[])(oxt, tag), tag);
    vec![
        ACTIVE.dead(WRONG, "a misspelt helper", edit("g_Impl", "g_impl")),
        ACTIVE.dead(WRONG, "a helper that is not made", edit("Helper()", "Helper")),
        ACTIVE.dead(WRONG, "nothing added", edit("g_ImplementationHelper.add", "#")),
        PASSIVE.works("a function for the factory", by_function),
        ACTIVE.dead(WRONG, "no function for the registry", by_function),
        ACTIVE.works("added in a loop", edit("g_ImplementationHelper.add", "for _ in 1, 2: g_ImplementationHelper.add")),
        PASSIVE.dead(WRONG, "another name in the code", edit(".Impl'", ".Tool'")),
        PASSIVE.dead(WRONG, "a name from a module, misspelt", |oxt, tag| named_by_module(oxt, tag, "Imp")),
        PASSIVE.works("a name from a module", |oxt, tag| named_by_module(oxt, tag, "Impl")),
        ACTIVE.dead(WRONG, "a string for the services", edit("',))", "'))")),
        PASSIVE.works("a string for the services", edit("',))", "'))")),
        ACTIVE.works("a string for a service that is not asked for", |oxt, tag| {
            oxt.replace(TOOL, &format!("org.example.{tag}.Service',"), "com.sun.star.task.Job'")
        }).finding("note python-registration").probed_by("python_answers_by_implementation(tag)"),
        ACTIVE.dead(WRONG, "no services", edit(", ('org", ") # ")),
        ACTIVE.dead(WRONG, "no unohelper.Base", edit("unohelper.Base, ", "")),
        ACTIVE.works("unohelper.Base through a module", |oxt, tag| {
            with("from TAG import Base", &[("pythonpath/TAG.py", "import unohelper\nclass Base(unohelper.Base): pass")])(oxt, tag)
                .replace(TOOL, "unohelper.Base", "Base")
        }),
        ACTIVE.dead(WRONG, "no interface", edit("Base, XJob", "Base")),
        ACTIVE.dead(WRONG, "no constructor", edit("__init__", "init")),
        ACTIVE.dead(WRONG, "a constructor with no context", edit(", context):\n        self.context = context", "): pass")),
        ACTIVE.dead(WRONG, "a method with no arguments", edit(", arguments", "")),
        ACTIVE.dead(WRONG, "a misspelt method", edit("execute", "Execute")),
    ]
}

fn named_by_module(oxt: Oxt, tag: &str, last: &str) -> Oxt {
    let names = format!("AREA = 'org.example'\nclass Names:\n    OWN = f'{{AREA}}.{tag}'");
    with("from TAG import Names", &[])(oxt, tag)
        .file(&format!("pythonpath/{tag}.py"), names)
        .replace(
            TOOL,
            &format!("'org.example.{tag}.Impl'"),
            &format!("Names.OWN + '.{last}'"),
        )
}

/// A second extension, with a module of the first one's name. It works only with its own.
fn namesake(tag: &str) -> Oxt {
    let top = format!("from {tag} import SECOND");
    let oxt = active(&format!("{tag}2")).replace(TOOL, "#top", &top);
    oxt.file(&format!("pythonpath/{tag}.py"), "SECOND = 1")
}

#[rustfmt::skip]
fn clashes() -> Vec<Case> {
    const HIDDEN: &str = "warning python-hidden-module";
    const BOTH: &str = "python_pair_answers(tag)";
    vec![
        ACTIVE.dead(HIDDEN, "a name of the standard library", with("from code import OWN", &[("pythonpath/code.py", "OWN = 1")])),
        ACTIVE.dead(HIDDEN, "a name of the office", with("from msgbox import OWN", &[("pythonpath/msgbox.py", "OWN = 1")])),
        ACTIVE.works("a copy for old offices", with("import enum", &[("pythonpath/enum/__init__.py", "print 2")])),
        ACTIVE.dead("warning duplicate-python-module", "two modules of one name",
            with("from TAG import FIRST", &[("pythonpath/TAG.py", "FIRST = 1")])).beside(namesake).probed_by(BOTH),
        ACTIVE.works("two copies of one module", importing("py", "SECOND = 1")).beside(namesake).probed_by(BOTH),
        ACTIVE.dead("warning duplicate-implementation", "two implementations of one name", |oxt, _| oxt)
            .beside(|tag| active(&format!("{tag}2")).replace(TOOL, "2.Impl", ".Impl").replace(TOOL, "'ok'", "'second'"))
            .probed_by("python_answers(tag) and execute(f'org.example.{tag}2.Service') == 'second'"),
    ]
}
