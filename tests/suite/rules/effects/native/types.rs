//! Type libraries, and the add-ins that depend on them.

use super::type_libraries::Interface;
use crate::rules::effects::case::{Case, Subject};
use crate::support::*;

const DAMAGED: &str = "warning damaged-types";
const SIGNATURE: &str = "warning add-in-signature";

fn with_types(name: &str, library: Vec<u8>) -> Oxt {
    Oxt::new(name, "1").item("uno-typelibrary;type=RDB", "a.rdb", library)
}

const TYPES: Subject = Subject {
    name: "types",
    make: |tag| with_types(tag, Interface::adding(tag).unoidl()),
    probe: "method_names(f'org.example.{tag}.XAdd') == [f'twice{tag}']",
};

pub const ADD_IN: Subject = Subject {
    name: "add-in",
    make: add_in,
    probe: "add_in_result(tag) == '42'",
};

fn add_in(tag: &str) -> Oxt {
    let script = format!(
        "import unohelper\nfrom org.example.{tag} import XAdd\n\
         class Add(unohelper.Base, XAdd):\n    def __init__(self, context): pass\n    \
         def twice{tag}(self, x): return 2 * x\n\
         g_ImplementationHelper = unohelper.ImplementationHelper()\n\
         g_ImplementationHelper.addImplementation(Add, 'org.example.{tag}.Add', ('com.sun.star.sheet.AddIn',))\n"
    );
    let functions = format!(
        "<node oor:name='AddInInfo'><node oor:name='org.example.{tag}.Add' oor:op='replace'>\
         <node oor:name='AddInFunctions'>\n<node oor:name='twice{tag}' oor:op='replace'>\n\
         <prop oor:name='DisplayName'><value xml:lang='en-US'>TWICE{tag}X</value></prop>\
         <node oor:name='Parameters'><node oor:name='x' oor:op='replace'/></node>\
         </node></node></node></node>"
    );
    with_types(tag, Interface::adding(tag).unoidl())
        .item("uno-component;type=Python", "add.py", script)
        .file("a.xcu", xcu("CalcAddIns", &functions))
}

fn changed(change: fn(&mut Interface)) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        let mut interface = Interface::adding(tag);
        change(&mut interface);
        oxt.file("a.rdb", interface.unoidl())
    }
}

fn edited(write: fn(&Interface) -> Vec<u8>, edit: fn(&mut Vec<u8>)) -> impl Fn(Oxt, &str) -> Oxt {
    move |oxt, tag| {
        let mut library = write(&Interface::adding(tag));
        edit(&mut library);
        oxt.file("a.rdb", library)
    }
}

fn without_last_page(library: &mut Vec<u8>) {
    library.truncate(library.len() - 512);
}

fn rival(tag: &str) -> Oxt {
    let mut interface = Interface::adding(tag);
    interface.method = "other".to_owned();
    with_types(&format!("{tag}2"), interface.unoidl())
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    vec![
        TYPES.sound(),
        TYPES.works("IDL source", |oxt, tag| {
            let source = format!("module org {{ module example {{ module {tag} {{ interface XAdd {{ long twice{tag}([in] long x); }}; }}; }}; }};");
            oxt.without("a.rdb").replace(MANIFEST, "a.rdb", "a.idl").file("a.idl", source)
        }),
        TYPES.dead("warning wrong-binary", "text", |oxt, _| oxt.file("a.rdb", "version 1")),
        TYPES.dead(DAMAGED, "cut short", edited(Interface::unoidl, |library| library.truncate(60))),
        TYPES.dead(DAMAGED, "a damaged name", changed(|interface| interface.base.push('?'))),
        TYPES.dead(DAMAGED, "the old format, cut short", edited(Interface::legacy, without_last_page)),
        TYPES.dead(DAMAGED, "the old format, with a changed index", edited(Interface::legacy, |library| library[1000] ^= 1)),
        TYPES.dead(DAMAGED, "a byte more breaks another's add-in", edited(Interface::unoidl, |library| library.insert(20, b'\r')))
            .beside(|_| add_in("other")).probed_by("add_in_result('other') == '42'").alone(),
        TYPES.works("the same type in the other format", |oxt, _| oxt)
            .beside(|tag| with_types(&format!("{tag}2"), Interface::adding(tag).legacy())),
        TYPES.dead("warning conflicting-types", "another definition", |oxt, _| oxt).beside(rival)
            .probed_by("{f'twice{tag}', 'other'} <= set(method_names(f'org.example.{tag}.XAdd'))"),
        TYPES.works("the office's type stays", changed(|interface| interface.name = "com.sun.star.task.XJob".to_owned()))
            .finding("note office-type").probed_by("method_names('com.sun.star.task.XJob') == ['execute']"),
        ADD_IN.sound(),
        ADD_IN.works("the old format", edited(Interface::legacy, |_| ())),
        ADD_IN.stops("error damaged-types", "a damaged name", changed(|interface| interface.base.push('?'))),
        ADD_IN.stops("error damaged-types", "the old format, with a changed definition", edited(Interface::legacy, |library| {
            let checksum = library.len() - 1020;
            library[checksum] ^= 1;
        })),
        ADD_IN.dead("warning undefined-type", "an unknown base", changed(|interface| interface.base = "org.example.XBase".to_owned())),
        ADD_IN.works("a double", changed(|interface| (interface.takes, interface.returns) = ("double", "double"))),
        ADD_IN.dead(SIGNATURE, "takes a short", changed(|interface| interface.takes = "short")),
        ADD_IN.dead(SIGNATURE, "returns a hyper", changed(|interface| interface.returns = "hyper")),
    ]
}
