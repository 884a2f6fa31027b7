//! A class file: what it is, what it uses, and its methods.

use std::rc::Rc;

use crate::base::limits;

const PUBLIC: u16 = 1;
const STATIC: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Version {
    /// The Java that it is for, such as 17.
    pub release: u16,
    /// It loads only in that Java, and only with an option that the office does not give.
    pub is_preview: bool,
}

impl Version {
    pub(crate) fn of(head: &[u8]) -> Option<Self> {
        let mut input = Input(head.strip_prefix(b"\xca\xfe\xba\xbe")?);
        let (minor, major) = (input.short()?, input.short()?);
        Some(Self {
            release: major.checked_sub(44)?,
            is_preview: minor == u16::MAX && major >= 56,
        })
    }
}

/// Names of classes have slashes, as in `java/lang/String`.
pub(crate) struct Class {
    pub version: Version,
    pub name: Rc<str>,
    pub is_public: bool,
    pub superclass: Option<Rc<str>>,
    pub interfaces: Vec<Rc<str>>,
    pub methods: Vec<Method>,
    constants: Vec<Constant>,
}

pub(crate) struct Method {
    pub name: Rc<str>,
    pub descriptor: Rc<str>,
    pub is_public: bool,
    pub is_static: bool,
    pub(super) code: Vec<u8>,
}

/// A field or method that a class uses.
#[derive(PartialEq, Eq)]
pub(crate) struct Member {
    pub owner: Rc<str>,
    pub name: Rc<str>,
}

pub(super) enum Constant {
    String(Rc<str>),
    Class(Rc<str>),
    Member(Member),
    Other,
}

impl Class {
    /// `None` if it is no class file, or is cut short.
    pub(crate) fn parse(bytes: &[u8]) -> Option<Self> {
        let version = Version::of(bytes)?;
        let mut input = Input(&bytes[8..]);
        let pool = Pool::read(&mut input)?;
        let flags = input.short()?;
        let name = pool.class(input.short()?)?;
        let superclass = pool.class(input.short()?);
        let interfaces = input.list(|input| pool.class(input.short()?))?;
        // Fields have the layout of methods.
        input.list(|input| Method::read(input, &pool))?;
        let methods = input.list(|input| Method::read(input, &pool))?;
        input.list(Input::attribute)?;
        let constants = pool.0.iter().map(|entry| pool.resolve(entry));
        Some(Self {
            version,
            name,
            is_public: flags & PUBLIC != 0,
            superclass,
            interfaces,
            methods,
            constants: constants.collect::<Option<_>>()?,
        })
    }

    pub(crate) fn strings(&self) -> impl Iterator<Item = &str> {
        self.constants.iter().filter_map(|constant| match constant {
            Constant::String(text) => Some(&**text),
            _ => None,
        })
    }

    /// All that it mentions, arrays aside. Java may never load some of them.
    pub(crate) fn classes(&self) -> impl Iterator<Item = &Rc<str>> {
        self.constants.iter().filter_map(|constant| match constant {
            Constant::Class(name) if !name.starts_with('[') => Some(name),
            _ => None,
        })
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = &Member> {
        self.constants.iter().filter_map(|constant| match constant {
            Constant::Member(member) if !member.owner.starts_with('[') => Some(member),
            _ => None,
        })
    }

    pub(crate) fn uses_any(&self, names: &[&str]) -> bool {
        self.members().any(|member| names.contains(&&*member.name))
    }

    pub(super) fn constant(&self, index: u16) -> Option<&Constant> {
        self.constants.get(usize::from(index))
    }
}

impl Method {
    fn read(input: &mut Input, pool: &Pool) -> Option<Self> {
        let flags = input.short()?;
        let name = pool.text(input.short()?)?;
        let descriptor = pool.text(input.short()?)?;
        let mut code = Vec::new();
        for (attribute, content) in input.list(Input::attribute)? {
            if &*pool.text(attribute)? == "Code" {
                // Past the sizes of the stack and the locals.
                code = Input(content.get(4..)?).counted()?.to_vec();
            }
        }
        Some(Self {
            name,
            descriptor,
            is_public: flags & PUBLIC != 0,
            is_static: flags & STATIC != 0,
            code,
        })
    }

    /// The classes of its parameters and result.
    pub(crate) fn classes(&self) -> impl Iterator<Item = &str> {
        let parts = self.descriptor.split_inclusive(';');
        parts.filter_map(|part| Some(part.strip_suffix(';')?.split_once('L')?.1))
    }
}

/// A constant as it lies in the file, with the indexes of others.
enum Entry {
    Text(Rc<str>),
    Class(u16),
    String(u16),
    Member(u16, u16),
    NameAndType(u16),
    Other,
}

struct Pool(Vec<Entry>);

impl Pool {
    fn read(input: &mut Input) -> Option<Self> {
        let count = usize::from(input.short()?);
        let mut entries = vec![Entry::Other];
        while entries.len() < count {
            let entry = match input.take(1)?[0] {
                1 => {
                    let length = usize::from(input.short()?);
                    let kept = &input.take(length)?[..length.min(limits::JAVA_CONSTANT_BYTES)];
                    Entry::Text(String::from_utf8_lossy(kept).into())
                }
                7 => Entry::Class(input.short()?),
                8 => Entry::String(input.short()?),
                9..=11 => Entry::Member(input.short()?, input.short()?),
                12 => Entry::NameAndType(Input(input.take(4)?).short()?),
                16 | 19 | 20 => input.take(2).map(|_| Entry::Other)?,
                15 => input.take(3).map(|_| Entry::Other)?,
                3 | 4 | 17 | 18 => input.take(4).map(|_| Entry::Other)?,
                // A long or a double takes two indexes.
                5 | 6 => {
                    entries.push(Entry::Other);
                    input.take(8).map(|_| Entry::Other)?
                }
                _ => return None,
            };
            entries.push(entry);
        }
        Some(Self(entries))
    }

    fn text(&self, index: u16) -> Option<Rc<str>> {
        match self.0.get(usize::from(index))? {
            Entry::Text(text) => Some(Rc::clone(text)),
            _ => None,
        }
    }

    fn class(&self, index: u16) -> Option<Rc<str>> {
        match self.0.get(usize::from(index))? {
            Entry::Class(name) => self.text(*name),
            _ => None,
        }
    }

    fn resolve(&self, entry: &Entry) -> Option<Constant> {
        Some(match *entry {
            Entry::Class(name) => Constant::Class(self.text(name)?),
            Entry::String(text) => Constant::String(self.text(text)?),
            Entry::Member(owner, signature) => {
                let Entry::NameAndType(name) = self.0.get(usize::from(signature))? else {
                    return None;
                };
                Constant::Member(Member {
                    owner: self.class(owner)?,
                    name: self.text(*name)?,
                })
            }
            _ => Constant::Other,
        })
    }
}

struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn short(&mut self) -> Option<u16> {
        Some(u16::from_be_bytes(self.take(2)?.try_into().ok()?))
    }

    /// Bytes that follow their count.
    fn counted(&mut self) -> Option<&'a [u8]> {
        let count = u32::from_be_bytes(self.take(4)?.try_into().ok()?);
        self.take(count as usize)
    }

    fn attribute(&mut self) -> Option<(u16, &'a [u8])> {
        Some((self.short()?, self.counted()?))
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.short()?).map(|_| read(self)).collect()
    }
}
