//! The format that `idlc` and `regmerge` make: a folder for each type, with one record in it.

use super::cursor::Cursor;
use super::store::Store;
use super::{Cause, Damage, Method, Parameter, Type, check_depth, qualified};
use crate::diagnostic::Meter;
use crate::extension::binary::Order;
use crate::extension::native::{record, terminated};

pub(crate) fn parse(bytes: &[u8], meter: Meter) -> Result<Vec<Type>, Damage> {
    let mut store = Store::open(bytes, meter)?;
    let (mut types, mut in_module) = (Vec::new(), None);
    // The office opens the root and `UCR` before anything else.
    store.folders("")?;
    store.folders("/")?;
    let mut pending = vec![("/UCR/".to_owned(), String::new())];
    while let Some((path, name)) = pending.pop() {
        check_depth(path.matches('/').count(), meter)?;
        match definition(&mut store, &path) {
            Ok(Some(read)) => {
                types.push(Type { name, ..read });
                continue;
            }
            Ok(None) => {}
            // A module's types are found without its record, and damage to one of them is worse.
            Err(cause) if store.has_members(&path) => in_module = Some(cause),
            Err(cause) => return Err(Damage::Definition(name, cause)),
        }
        for member in store.folders(&path)?.iter().rev() {
            record(meter, 2 * path.len()).map_err(Cause::from)?;
            pending.push((format!("{path}{member}/"), qualified(&name, member)));
        }
    }
    in_module.map_or(Ok(types), |cause| Err(cause.into()))
}

/// `None` for a module.
fn definition(store: &mut Store, path: &str) -> Result<Option<Type>, Cause> {
    const BINARY: u64 = 4;
    let Some(stream) = store.value(path)? else {
        return Ok(None);
    };
    let mut value = Cursor::new(&stream, Order::Big);
    let (kind, size) = (value.number(1)?, value.number(4)?);
    let here = Cursor::new(value.take(size)?, Order::Big);
    if kind != BINARY || here.at(4)?.number(4)? != size {
        return Err(Cause::BadValue);
    }
    let mut record = Record {
        here: here.at(12)?,
        pool: Vec::new(),
        meter: store.meter,
    };
    record.read()
}

struct Record<'a> {
    here: Cursor<'a>,
    /// The names and numbers to which the rest refers, by their place from 1.
    pool: Vec<&'a [u8]>,
    meter: Meter<'a>,
}

impl<'a> Record<'a> {
    fn read(&mut self) -> Result<Option<Type>, Cause> {
        const PUBLISHED: u64 = 0x4000;
        const INTERFACE: u64 = 1;
        const MODULE: u64 = 2;
        const STRUCT: u64 = 3;
        const ENUM: u64 = 4;
        const EXCEPTION: u64 = 5;
        const TYPEDEF: u64 = 6;
        const SERVICE: u64 = 7;
        const SINGLETON: u64 = 8;
        const CONSTANTS: u64 = 10;
        let header = self.counted()?;
        let mut bases = self.counted()?;
        for _ in 0..self.here.number(2)? {
            let size = self.here.number(4)?.checked_sub(6).ok_or(Cause::BadValue)?;
            self.here.take(2)?;
            self.pool.push(self.here.take(size)?);
        }
        let fields = self.fields()?;
        let mut read = Type::default();
        match header.at(2)?.number(2)? & !PUBLISHED {
            MODULE => return Ok(None),
            SERVICE | SINGLETON => {}
            ENUM | CONSTANTS => {
                for field in fields {
                    let value = match self.pooled(field.at(4)?.number(2)?) {
                        Ok(b"double\0") => &[],
                        _ => self.pooled(field.at(6)?.number(2)?)?,
                    };
                    let number = Order::Big.number(value, 0, value.len().min(8));
                    let name = self.name(&mut field.at(2)?)?;
                    read.values.insert(name, number.unwrap_or(0));
                }
            }
            INTERFACE | STRUCT | EXCEPTION | TYPEDEF => {
                while !bases.rest().is_empty() {
                    read.bases.push(self.name(&mut bases)?);
                }
                for field in fields {
                    read.fields.push(self.field(field)?);
                }
                read.methods = self.methods()?;
            }
            _ => return Err(Cause::BadValue),
        }
        Ok(Some(read))
    }

    /// A count, and so many numbers of two bytes.
    fn counted(&mut self) -> Result<Cursor<'a>, Cause> {
        let count = self.here.number(2)?;
        self.slice(2 * count)
    }

    fn slice(&mut self, size: u64) -> Result<Cursor<'a>, Cause> {
        record(self.meter, 0)?;
        Ok(Cursor::new(self.here.take(size)?, Order::Big))
    }

    fn pooled(&self, place: u64) -> Result<&'a [u8], Cause> {
        let entry = self.pool.get((place as usize).wrapping_sub(1));
        entry.copied().ok_or(Cause::BadValue)
    }

    fn name(&mut self, from: &mut Cursor) -> Result<String, Cause> {
        let name = terminated(self.pooled(from.number(2)?)?).ok_or(Cause::BadName)?;
        record(self.meter, name.len())?;
        Ok(String::from_utf8_lossy(name).replace('/', "."))
    }

    fn fields(&mut self) -> Result<Vec<Cursor<'a>>, Cause> {
        let count = self.here.number(2)?;
        let size = if count > 0 { self.here.number(2)? } else { 0 };
        (0..count).map(|_| self.slice(2 * size)).collect()
    }

    fn field(&mut self, mut field: Cursor) -> Result<(String, String), Cause> {
        const OF_A_PARAMETER: u64 = 0x4000;
        let (flags, name) = (field.number(2)?, self.name(&mut field)?);
        match flags & OF_A_PARAMETER {
            0 => Ok((name, self.name(&mut field)?)),
            _ => Ok((name, "any".to_owned())),
        }
    }

    fn methods(&mut self) -> Result<Vec<Method>, Cause> {
        const GETTER: u64 = 5;
        const SETTER: u64 = 6;
        const IN: u64 = 1;
        let (count, mut methods) = (self.here.number(2)?, Vec::new());
        if count == 0 {
            return Ok(methods);
        }
        self.here.take(2)?;
        let parameter_size = 2 * self.here.number(2)?;
        for _ in 0..count {
            let size = self.here.at(0)?.number(2)?;
            let mut method = self.slice(size)?.at(2)?;
            if matches!(method.number(2)?, GETTER | SETTER) {
                continue;
            }
            let (name, returns) = (self.name(&mut method)?, self.name(&mut method)?);
            method.take(2)?;
            let mut parameters = Vec::new();
            for _ in 0..method.number(2)? {
                let mut parameter = Cursor::new(method.take(parameter_size)?, Order::Big);
                parameters.push(Parameter {
                    of_type: self.name(&mut parameter)?,
                    is_written: parameter.number(2)? != IN,
                });
            }
            methods.push(Method {
                name,
                returns,
                parameters,
            });
        }
        Ok(methods)
    }
}
