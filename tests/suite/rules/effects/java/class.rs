//! Writes class files and jars, so that the tests need no compiler.

use crate::support::*;

pub const PUBLIC: u16 = 1;
pub const STATIC: u16 = 8;

#[derive(Clone)]
pub enum Op {
    Argument(u8),
    Text(String),
    Class(String),
    /// Each has a class, a name and a descriptor.
    Static([String; 3]),
    Virtual([String; 3]),
    Special([String; 3]),
    Raw(&'static [u8]),
}

pub const RETURN_OBJECT: Op = Op::Raw(&[0xb0]);

pub fn member(class: &str, name: &str, descriptor: &str) -> [String; 3] {
    [class, name, descriptor].map(str::to_owned)
}

#[derive(Clone)]
pub struct Method {
    pub flags: u16,
    pub name: &'static str,
    pub descriptor: String,
    pub code: Vec<Op>,
}

#[derive(Clone)]
pub struct Class {
    pub name: String,
    pub flags: u16,
    pub superclass: String,
    pub interfaces: Vec<&'static str>,
    /// The minor and the major one.
    pub version: [u16; 2],
    pub methods: Vec<Method>,
}

impl Class {
    /// For Java 5, the last whose branches need no stack maps.
    pub fn new(name: &str, superclass: &str) -> Self {
        Self {
            name: name.to_owned(),
            flags: PUBLIC,
            superclass: superclass.to_owned(),
            interfaces: Vec::new(),
            version: [0, 49],
            methods: Vec::new(),
        }
    }

    pub fn with(mut self, flags: u16, name: &'static str, descriptor: &str, code: &[Op]) -> Self {
        self.methods.push(Method {
            flags,
            name,
            descriptor: descriptor.to_owned(),
            code: code.to_vec(),
        });
        self
    }

    pub fn method(&mut self, name: &str) -> &mut Method {
        let mut methods = self.methods.iter_mut();
        methods.find(|method| method.name == name).unwrap()
    }

    pub fn entry(&self) -> RawEntry {
        RawEntry::deflated(&format!("{}.class", self.name), &self.bytes(), 6)
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut pool = Pool::default();
        let mut head = vec![
            self.flags,
            pool.class(&self.name),
            pool.class(&self.superclass),
        ];
        head.push(self.interfaces.len() as u16);
        head.extend(self.interfaces.iter().map(|name| pool.class(name)));
        head.extend([0, self.methods.len() as u16]);
        let mut body = shorts(&head);
        for method in &self.methods {
            let code = Vec::from_iter(method.code.iter().flat_map(|op| pool.assemble(op)));
            let names = [method.name, &method.descriptor, "Code"].map(|text| pool.text(text));
            let (length, stack, locals) = (code.len() as u16, 8, 4);
            body.extend(shorts(&[method.flags, names[0], names[1], 1, names[2]]));
            body.extend(shorts(&[0, length + 12, stack, locals, 0, length]));
            body.extend(code.into_iter().chain([0; 4]));
        }
        let [minor, major] = self.version;
        let start = shorts(&[0xcafe, 0xbabe, minor, major, pool.count + 1]);
        [start, pool.bytes, body, vec![0, 0]].concat()
    }
}

fn shorts(numbers: &[u16]) -> Vec<u8> {
    Vec::from_iter(numbers.iter().flat_map(|number| number.to_be_bytes()))
}

#[derive(Default)]
struct Pool {
    bytes: Vec<u8>,
    count: u16,
}

impl Pool {
    fn add(&mut self, tag: u8, numbers: &[u16]) -> u16 {
        self.bytes.push(tag);
        self.bytes.extend(shorts(numbers));
        self.count += 1;
        self.count
    }

    fn text(&mut self, text: &str) -> u16 {
        let index = self.add(1, &[text.len() as u16]);
        self.bytes.extend(text.bytes());
        index
    }

    fn class(&mut self, name: &str) -> u16 {
        let text = self.text(name);
        self.add(7, &[text])
    }

    fn method(&mut self, [class, name, descriptor]: &[String; 3]) -> u16 {
        let texts = [self.text(name), self.text(descriptor)];
        let parts = [self.class(class), self.add(12, &texts)];
        self.add(10, &parts)
    }

    fn assemble(&mut self, op: &Op) -> Vec<u8> {
        let (opcode, index) = match op {
            Op::Raw(bytes) => return bytes.to_vec(),
            Op::Argument(number) => return vec![0x2a + number],
            Op::Text(text) => {
                let content = self.text(text);
                (0x13, self.add(8, &[content]))
            }
            Op::Class(name) => (0x13, self.class(name)),
            Op::Virtual(called) => (0xb6, self.method(called)),
            Op::Special(called) => (0xb7, self.method(called)),
            Op::Static(called) => (0xb8, self.method(called)),
        };
        [vec![opcode], shorts(&[index])].concat()
    }
}

pub fn manifest(text: &str) -> RawEntry {
    RawEntry::deflated("META-INF/MANIFEST.MF", text.as_bytes(), 6)
}
