//! A Java component that answers `ok`, in parts that a case can change.

use super::class::*;
use crate::support::*;

pub const FACTORY: &str = "__getServiceFactory";
pub const WRITER: &str = "__writeRegistryServiceInfo";

const STRING: &str = "Ljava/lang/String;";
const KEY: &str = "Lcom/sun/star/registry/XRegistryKey;";
const MANAGER: &str = "Lcom/sun/star/lang/XMultiServiceFactory;";
const RESULT: &str = "Lcom/sun/star/lang/XSingleServiceFactory;";
const SCRIPT: &str = "Lcom/sun/star/script/provider/XScriptContext;";
const FACTORY_HELPER: &str = "com/sun/star/comp/loader/FactoryHelper";
const BASE: &str = "com/sun/star/lib/uno/helper/WeakBase";

pub struct Parts {
    pub manifest: String,
    pub main: Class,
    /// It has the answer, and lies in a package of its own.
    pub helper: Class,
}

impl Parts {
    pub fn new(tag: &str) -> Self {
        let answer = [Op::Text("ok".into()), RETURN_OBJECT];
        let helper = Class::new(&format!("net/{tag}/Helper"), "java/lang/Object");
        Self {
            manifest: format!("Manifest-Version: 1.0\nRegistrationClassName: org.{tag}.Main\n"),
            main: main(tag, &helper.name),
            helper: helper
                .with(PUBLIC | STATIC, "answer", &format!("(){STRING}"), &answer)
                .with(
                    PUBLIC | STATIC,
                    "answer",
                    &format!("({SCRIPT}){STRING}"),
                    &answer,
                ),
        }
    }

    pub fn entries(&self) -> Vec<RawEntry> {
        vec![
            manifest(&self.manifest),
            self.main.entry(),
            self.helper.entry(),
        ]
    }

    pub fn jar(&self) -> Vec<u8> {
        raw_zip(&self.entries())
    }
}

fn main(tag: &str, helper: &str) -> Class {
    let name = format!("org/{tag}/Main");
    let (this, service) = (
        Op::Class(name.clone()),
        Op::Text(format!("org.{tag}.Service")),
    );
    let get_name = Op::Virtual(member("java/lang/Class", "getName", &format!("(){STRING}")));
    let construct = [
        Op::Argument(0),
        Op::Special(member(BASE, "<init>", "()V")),
        Op::Raw(&[0xb1]),
    ];
    let execute = [
        Op::Static(member(helper, "answer", &format!("(){STRING}"))),
        RETURN_OBJECT,
    ];
    let makes = format!("(Ljava/lang/Class;{STRING}{MANAGER}{KEY}){RESULT}");
    let factory = [
        Op::Argument(0),
        this.clone(),
        get_name.clone(),
        Op::Virtual(member(
            "java/lang/String",
            "equals",
            "(Ljava/lang/Object;)Z",
        )),
        // Returns null unless they are equal.
        Op::Raw(&[0x9a, 0, 5, 0x01, 0xb0]),
        this.clone(),
        service.clone(),
        Op::Argument(1),
        Op::Argument(2),
        Op::Static(member(FACTORY_HELPER, "getServiceFactory", &makes)),
        RETURN_OBJECT,
    ];
    let writes = format!("({STRING}{STRING}{KEY})Z");
    let write = [
        this,
        get_name,
        service,
        Op::Argument(0),
        Op::Static(member(FACTORY_HELPER, "writeRegistryServiceInfo", &writes)),
        Op::Raw(&[0xac]),
    ];
    let job = "([Lcom/sun/star/beans/NamedValue;)Ljava/lang/Object;";
    let gives = format!("({STRING}{MANAGER}{KEY}){RESULT}");
    let class = Class {
        interfaces: vec!["com/sun/star/task/XJob"],
        ..Class::new(&name, BASE)
    };
    class
        .with(PUBLIC, "<init>", "()V", &construct)
        .with(PUBLIC, "execute", job, &execute)
        .with(PUBLIC | STATIC, FACTORY, &gives, &factory)
        .with(PUBLIC | STATIC, WRITER, &format!("({KEY})Z"), &write)
}
