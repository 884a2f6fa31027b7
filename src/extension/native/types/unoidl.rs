//! The format that `unoidl-write` makes: sorted maps of names, which lead to definitions.

use super::cursor::Cursor;
use super::{Cause, Damage, Method, Parameter, Type, check_depth};
use super::{is_identifier, is_simple, parts, qualified};
use crate::diagnostic::Meter;
use crate::extension::binary::Order;
use crate::extension::native::{record, terminated};

pub(crate) fn parse(bytes: &[u8], meter: Meter) -> Result<Vec<Type>, Damage> {
    let file = Cursor::new(bytes, Order::Little);
    let mut header = file;
    if header.take(8)? != b"UNOIDL\xff\0" {
        return Err(Cause::BadValue.into());
    }
    let (root, count) = (header.number(4)?, header.number(4)?);
    let mut reader = Reader {
        file,
        here: file,
        is_annotated: false,
        meter,
        types: Vec::new(),
    };
    reader.module("", file.at(root)?, count, &[])?;
    Ok(reader.types)
}

struct Reader<'a> {
    file: Cursor<'a>,
    /// In the definition that is being read.
    here: Cursor<'a>,
    is_annotated: bool,
    meter: Meter<'a>,
    types: Vec<Type>,
}

impl<'a> Reader<'a> {
    /// `outer` has the offsets of the modules that hold this one.
    fn module(
        &mut self,
        module: &str,
        mut map: Cursor<'a>,
        count: u64,
        outer: &[u64],
    ) -> Result<(), Damage> {
        check_depth(outer.len(), self.meter)?;
        map.at(8 * count)?;
        let mut previous = String::new();
        for _ in 0..count {
            let member = self.map_name(map.number(4)?)?;
            let (name, offset) = (qualified(module, &member), map.number(4)?);
            record(self.meter, name.len()).map_err(Cause::from)?;
            self.here = self.file.at(offset)?;
            let kind = self.here.number(1)?;
            if kind != 0 {
                let read = check_name(&member).and_then(|()| self.definition(kind));
                match read {
                    Ok(definition) => self.types.push(Type { name, ..definition }),
                    Err(cause) => return Err(Damage::Definition(name, cause)),
                }
            } else if outer.contains(&offset) {
                return Err(Cause::BadValue.into());
            } else {
                check_name(&member)?;
                let members = self.here.number(4)?;
                self.module(&name, self.here, members, &[outer, &[offset]].concat())?;
            }
            // The office finds a name by bisection.
            if member < previous {
                return Err(Cause::Unsorted.into());
            }
            previous = member;
        }
        Ok(())
    }

    fn map_name(&mut self, offset: u64) -> Result<String, Cause> {
        let name = terminated(self.file.at(offset)?.rest()).ok_or(Cause::PastTheEnd)?;
        record(self.meter, name.len())?;
        Ok(String::from_utf8_lossy(name).into_owned())
    }

    fn definition(&mut self, kind: u64) -> Result<Type, Cause> {
        const ANNOTATED: u64 = 0x40;
        const ENUM: u64 = 1;
        const STRUCT: u64 = 2;
        const TEMPLATE: u64 = 3;
        const EXCEPTION: u64 = 4;
        const INTERFACE: u64 = 5;
        const TYPEDEF: u64 = 6;
        const CONSTANTS: u64 = 7;
        const SERVICE: u64 = 8;
        const OLD_SERVICE: u64 = 9;
        const SINGLETON: u64 = 10;
        const OLD_SINGLETON: u64 = 11;
        self.is_annotated = kind & ANNOTATED != 0;
        let mut read = Type::default();
        // The flag says that a struct has a base, or that a service has no constructors.
        match (kind & 0x1f, kind & 0x20 != 0) {
            (ENUM, false) => {
                let value = |reader: &mut Self| Ok((reader.name()?, reader.here.number(4)?));
                read.values.extend(self.members(value)?);
                if read.values.is_empty() {
                    return Err(Cause::BadValue);
                }
            }
            (STRUCT | EXCEPTION, has_base) => {
                if has_base {
                    read.bases.push(self.type_name()?);
                }
                read.fields = self.members(Self::field)?;
            }
            (TEMPLATE, false) => {
                self.list(Self::name)?;
                read.fields = self.members(Self::template_field)?;
            }
            (INTERFACE, false) => {
                read.bases = self.members(Self::type_name)?;
                self.members(Self::type_name)?;
                read.fields = self.members(Self::attribute)?;
                read.methods = self.members(Self::method)?;
            }
            (TYPEDEF, false) => read.bases.push(self.type_name()?),
            (CONSTANTS, false) => read.values.extend(self.list(Self::constant)?),
            (SERVICE, false) => {
                self.type_name()?;
                self.members(Self::constructor)?;
            }
            (OLD_SERVICE, false) => {
                // Services and interfaces, each mandatory and then optional.
                for _ in 0..4 {
                    self.members(Self::type_name)?;
                }
                self.members(|reader| reader.flags(2, 0x1ff).and_then(|_| reader.field()))?;
            }
            (SERVICE, true) | (SINGLETON | OLD_SINGLETON, false) => _ = self.type_name()?,
            _ => return Err(Cause::BadValue),
        }
        self.annotations()?;
        Ok(read)
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Result<T, Cause>) -> Result<Vec<T>, Cause> {
        (0..self.here.number(4)?).map(|_| read(self)).collect()
    }

    /// A list in which annotations may follow each item.
    fn members<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T, Cause>,
    ) -> Result<Vec<T>, Cause> {
        self.list(|reader| {
            let member = read(reader)?;
            reader.annotations()?;
            Ok(member)
        })
    }

    fn annotations(&mut self) -> Result<(), Cause> {
        if self.is_annotated {
            self.list(Self::string)?;
        }
        Ok(())
    }

    /// It stands here, or the place of an earlier copy does.
    fn string(&mut self) -> Result<&'a str, Cause> {
        const ELSEWHERE: u64 = 1 << 31;
        let bytes = match self.here.number(4)? {
            length if length < ELSEWHERE => self.here.take(length)?,
            place => {
                let mut copy = self.file.at(place - ELSEWHERE)?;
                let length = copy.number(4)?;
                copy.take(length)?
            }
        };
        record(self.meter, bytes.len())?;
        str::from_utf8(bytes).or(Err(Cause::BadName))
    }

    fn name(&mut self) -> Result<String, Cause> {
        let name = self.string()?;
        check_name(name).map(|()| name.to_owned())
    }

    fn type_name(&mut self) -> Result<String, Cause> {
        let written = self.string()?;
        let is_name = |part: &str| is_simple(part) || part.split('.').all(is_identifier);
        let is_balanced = written.matches('<').count() == written.matches('>').count();
        let is_valid = !written.is_empty() && is_balanced && parts(written).all(is_name);
        is_valid.then(|| written.to_owned()).ok_or(Cause::BadName)
    }

    fn flags(&mut self, width: u64, known: u64) -> Result<u64, Cause> {
        let flags = self.here.number(width)?;
        (flags & !known == 0)
            .then_some(flags)
            .ok_or(Cause::BadValue)
    }

    fn field(&mut self) -> Result<(String, String), Cause> {
        Ok((self.name()?, self.type_name()?))
    }

    fn template_field(&mut self) -> Result<(String, String), Cause> {
        match (self.flags(1, 1)?, self.field()?) {
            (0, field) => Ok(field),
            (_, (name, _)) => Ok((name, "any".to_owned())),
        }
    }

    fn attribute(&mut self) -> Result<(String, String), Cause> {
        const READ_ONLY: u64 = 2;
        let (flags, field) = (self.flags(1, 3)?, self.field()?);
        // The exceptions of the getter, and of the setter.
        self.list(Self::type_name)?;
        if flags & READ_ONLY == 0 {
            self.list(Self::type_name)?;
        }
        Ok(field)
    }

    fn method(&mut self) -> Result<Method, Cause> {
        let (name, returns) = self.field()?;
        let parameters = self.list(|reader| match reader.here.number(1)? {
            direction @ 0..=2 => Ok(Parameter {
                of_type: reader.field()?.1,
                is_written: direction != 0,
            }),
            _ => Err(Cause::BadValue),
        })?;
        self.list(Self::type_name)?;
        Ok(Method {
            name,
            returns,
            parameters,
        })
    }

    fn constructor(&mut self) -> Result<(), Cause> {
        self.name()?;
        self.list(|reader| reader.flags(1, 4).and_then(|_| reader.field()))?;
        self.list(Self::type_name).map(drop)
    }

    fn constant(&mut self) -> Result<(String, u64), Cause> {
        /// From `boolean` to `double`, whose value is left out.
        const WIDTHS: [u64; 10] = [1, 1, 2, 2, 4, 4, 8, 8, 4, 0];
        let (name_offset, value_offset) = (self.here.number(4)?, self.here.number(4)?);
        let name = self.map_name(name_offset)?;
        check_name(&name)?;
        let mut value = self.file.at(value_offset)?;
        let width = WIDTHS.get(value.number(1)? as usize & 0x7f);
        Ok((name, value.number(*width.ok_or(Cause::BadValue)?)?))
    }
}

fn check_name(name: &str) -> Result<(), Cause> {
    let is_valid = is_identifier(name) && !is_simple(name);
    is_valid.then_some(()).ok_or(Cause::BadName)
}
