//! The few patterns in a method's code that show what it registers.

use std::collections::HashMap;

use super::class::{Class, Constant, Member, Method};

enum Instruction<'a> {
    String(&'a str),
    Class(&'a str),
    GetStatic(&'a Member),
    PutStatic(&'a Member),
    Call(&'a Member),
    FirstArgument,
    Other,
}

impl Class {
    /// The members that a method uses, as far as its first `switch`.
    pub(crate) fn used_by(&self, method: &Method) -> Vec<&Member> {
        use Instruction::{Call, GetStatic, PutStatic};
        let member = |instruction| match instruction {
            GetStatic(used) | PutStatic(used) | Call(used) => Some(used),
            _ => None,
        };
        decode(self, method)
            .into_iter()
            .filter_map(member)
            .collect()
    }

    /// The names in a method's calls of `writeRegistryServiceInfo(NAME, SERVICES, key)`, where each
    /// argument is a constant.
    pub(crate) fn registered_by(&self, method: &Method) -> Vec<String> {
        use Instruction::{Call, FirstArgument, GetStatic};
        let (fields, code) = (static_texts(self), decode(self, method));
        let name = |before: &[Instruction]| match before {
            [.., GetStatic(field)] if field.owner == self.name => fields.get(&*field.name).cloned(),
            _ => last_text(before),
        };
        let registered = |end| match &code[..=end] {
            [
                before @ ..,
                GetStatic(_) | Instruction::String(_),
                FirstArgument,
                Call(called),
            ] if &*called.name == "writeRegistryServiceInfo" => name(before),
            _ => None,
        };
        (0..code.len()).filter_map(registered).collect()
    }
}

/// The static fields that get a constant text when the class is loaded.
fn static_texts(class: &Class) -> HashMap<&str, String> {
    let mut methods = class.methods.iter();
    let initializer = methods.find(|method| &*method.name == "<clinit>");
    let code = initializer.map_or_else(Vec::new, |method| decode(class, method));
    let assigned = |end| match &code[..=end] {
        [before @ .., Instruction::PutStatic(field)] => Some((&*field.name, last_text(before)?)),
        _ => None,
    };
    (0..code.len()).filter_map(assigned).collect()
}

/// The text that the code leaves on the stack, if it is a literal or `A.class.getName()`.
fn last_text(code: &[Instruction]) -> Option<String> {
    match code {
        [.., Instruction::String(text)] => Some((*text).to_owned()),
        [.., Instruction::Class(name), Instruction::Call(called)] if &*called.name == "getName" => {
            Some(name.replace('/', "."))
        }
        _ => None,
    }
}

fn decode<'a>(class: &'a Class, method: &Method) -> Vec<Instruction<'a>> {
    let mut code = &method.code[..];
    let next = || {
        let opcode = *code.split_off_first()?;
        let operands = code.split_off(..operand_bytes(opcode)?)?;
        let constant = match *operands {
            [] => None,
            [index] => class.constant(index.into()),
            [high, low, ..] => class.constant(u16::from_be_bytes([high, low])),
        };
        Some(match (opcode, constant) {
            (0x12 | 0x13, Some(Constant::String(text))) => Instruction::String(text),
            (0x12 | 0x13, Some(Constant::Class(name))) => Instruction::Class(name),
            (0xb2, Some(Constant::Member(field))) => Instruction::GetStatic(field),
            (0xb3, Some(Constant::Member(field))) => Instruction::PutStatic(field),
            (0xb6..=0xb9, Some(Constant::Member(called))) => Instruction::Call(called),
            (0x2a, _) => Instruction::FirstArgument,
            _ => Instruction::Other,
        })
    };
    std::iter::from_fn(next).collect()
}

/// `None` for the switches and `wide`, whose length varies.
fn operand_bytes(opcode: u8) -> Option<usize> {
    Some(match opcode {
        0xaa | 0xab | 0xc4 => return None,
        0x10 | 0x12 | 0x15..=0x19 | 0x36..=0x3a | 0xa9 | 0xbc => 1,
        0x11 | 0x13 | 0x14 | 0x84 | 0x99..=0xa8 | 0xb2..=0xb8 => 2,
        0xbb | 0xbd | 0xc0 | 0xc1 | 0xc6 | 0xc7 => 2,
        0xc5 => 3,
        0xb9 | 0xba | 0xc8 | 0xc9 => 4,
        _ => 0,
    })
}
