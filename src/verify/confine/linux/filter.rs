//! Turns rules into a seccomp program, for this processor and for the 32-bit programs that it runs.

use std::mem::offset_of;

use libc::{BPF_ABS, BPF_ALU, BPF_AND, BPF_JA, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_LD, BPF_RET, BPF_W};
use libc::{seccomp_data, sock_filter};

use super::kernel;

/// The names of calls, what their arguments must be, and what then happens.
#[derive(Clone, Copy)]
pub(super) struct Rule(pub &'static str, pub &'static [Argument], pub Action);

/// Only its lower 32 bits count.
pub(super) struct Argument {
    pub place: usize,
    pub mask: u32,
    pub value: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Allow,
    Fail(i32),
    /// It succeeds, and does nothing.
    Pretend,
    Ask(Question),
}

/// What the supervisor is to decide.
#[derive(Clone, Copy)]
pub(super) enum Question {
    /// It fails with this error, and is noted.
    Network(i32),
    LocalSocket,
    /// The first argument names one.
    Process,
    ModeOfPath,
    ModeOfOpenFile,
    ModeInFolder,
}

/// As the kernel's audit names it, and the number of each of its calls.
type Processor = (u32, fn(&str) -> Option<i32>);

const NATIVE: fn(&str) -> Option<i32> = |name| Some(name.parse::<syscalls::Sysno>().ok()?.id());

const PROCESSORS: &[Processor] = if cfg!(target_arch = "x86_64") {
    &[
        (0xc000_003e, NATIVE),
        (0x4000_0003, |name| {
            Some(name.parse::<syscalls::x86::Sysno>().ok()?.id())
        }),
    ]
} else if cfg!(all(target_arch = "aarch64", target_endian = "little")) {
    &[
        (0xc000_00b7, NATIVE),
        (0x4000_0028, |name| {
            Some(name.parse::<syscalls::arm::Sysno>().ok()?.id())
        }),
    ]
} else if cfg!(target_arch = "riscv64") {
    &[(0xc000_00f3, NATIVE)]
} else {
    &[]
};

/// From `setxattrat` on, calls are newer than the rules. Programs do without them on older kernels.
const FIRST_UNKNOWN: u32 = 463;
/// 32-bit Arm has calls of its own from here on.
const FIRST_OF_ARM: u32 = 0xf_0000;
/// x32 has each call of x86-64 again, from here on.
const FIRST_OF_X32: u32 = 0x4000_0000;

pub(super) struct Filter {
    rules: Vec<Rule>,
}

impl Filter {
    /// Gives the reason where the system cannot apply it.
    pub(super) fn new(rules: Vec<Rule>) -> Result<Self, String> {
        let processor = std::env::consts::ARCH;
        if PROCESSORS.is_empty() {
            return Err(format!(
                "oxtpack does not know the system calls of {processor}"
            ));
        }
        kernel::try_filter(&[give(Action::Allow)]).map_err(|cause| {
            format!("this system takes no seccomp filter with a listener: {cause}")
        })?;
        Ok(Self { rules })
    }

    pub(super) fn program(&self) -> Vec<sock_filter> {
        let mut program = vec![
            load(offset_of!(seccomp_data, nr)),
            jump(BPF_JGE, FIRST_OF_X32, 2, 0),
            jump(BPF_JGE, FIRST_OF_ARM, 2, 0),
            jump(BPF_JGE, FIRST_UNKNOWN, 0, 1),
            give(Action::Fail(libc::ENOSYS)),
        ];
        for &(processor, number_of) in PROCESSORS {
            let calls = self.calls(number_of);
            let mut own = Vec::from_iter(calls.flat_map(|(number, rule)| test(number, rule)));
            own.push(give(Action::Allow));
            program.extend([
                load(offset_of!(seccomp_data, arch)),
                jump(BPF_JEQ, processor, 1, 0),
                statement(BPF_JMP | BPF_JA, own.len() as u32),
            ]);
            program.extend(own);
        }
        program.push(give(Action::Fail(libc::ENOSYS)));
        program
    }

    /// The kernel says only that some rule asked.
    pub(super) fn question(&self, call: &seccomp_data) -> Option<Question> {
        let &(_, number_of) = PROCESSORS.iter().find(|it| it.0 == call.arch)?;
        let fits = |it: &Argument| call.args[it.place] as u32 & it.mask == it.value;
        let mut calls = self.calls(number_of);
        match calls.find(|(number, rule)| *number == call.nr && rule.1.iter().all(fits))? {
            (_, &Rule(_, _, Action::Ask(question))) => Some(question),
            _ => None,
        }
    }

    fn calls(&self, number_of: fn(&str) -> Option<i32>) -> impl Iterator<Item = (i32, &Rule)> {
        self.rules.iter().flat_map(move |rule| {
            let numbers = rule.0.split(' ').filter_map(number_of);
            numbers.map(move |number| (number, rule))
        })
    }
}

/// It goes on with the next test if the call or an argument does not fit.
fn test(number: i32, &Rule(_, arguments, action): &Rule) -> Vec<sock_filter> {
    let to_the_end = |done: usize| (3 * (arguments.len() - done) + 1) as u8;
    let mut test = vec![
        load(offset_of!(seccomp_data, nr)),
        jump(BPF_JEQ, number.cast_unsigned(), 0, to_the_end(0)),
    ];
    for (index, argument) in arguments.iter().enumerate() {
        test.extend([
            load(offset_of!(seccomp_data, args) + 8 * argument.place),
            statement(BPF_ALU | BPF_AND, argument.mask),
            jump(BPF_JEQ, argument.value, 0, to_the_end(index + 1)),
        ]);
    }
    test.push(give(action));
    test
}

fn load(offset: usize) -> sock_filter {
    statement(BPF_LD | BPF_W | BPF_ABS, offset as u32)
}

fn give(action: Action) -> sock_filter {
    let result = match action {
        Action::Allow => libc::SECCOMP_RET_ALLOW,
        Action::Fail(error) => libc::SECCOMP_RET_ERRNO | error.cast_unsigned(),
        Action::Pretend => libc::SECCOMP_RET_ERRNO,
        Action::Ask(_) => libc::SECCOMP_RET_USER_NOTIF,
    };
    statement(BPF_RET, result)
}

fn statement(code: u32, k: u32) -> sock_filter {
    sock_filter {
        code: code as u16,
        jt: 0,
        jf: 0,
        k,
    }
}

/// It skips `jt` instructions if the comparison holds, and else `jf`.
fn jump(comparison: u32, k: u32, jt: u8, jf: u8) -> sock_filter {
    sock_filter {
        jt,
        jf,
        ..statement(BPF_JMP | comparison, k)
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::super::calls;
    use super::*;

    /// As the kernel would run it. Few kernels have x32, and new ones need no rule on truncation.
    fn result(rules: &[Rule], number: u32, arguments: [u32; 3]) -> u32 {
        let program = Filter {
            rules: rules.to_vec(),
        }
        .program();
        let [first, second, third] = arguments;
        let words = [number, PROCESSORS[0].0, 0, 0, first, 0, second, 0, third, 0];
        let (mut place, mut value) = (0, 0);
        loop {
            let sock_filter { code, jt, jf, k } = program[place];
            let skip = |holds| usize::from(if holds { jt } else { jf });
            place += 1;
            match u32::from(code) {
                BPF_RET => return k,
                code if code == BPF_LD | BPF_ABS => value = words[k as usize / 4],
                code if code == BPF_ALU | BPF_AND => value &= k,
                code if code == BPF_JMP | BPF_JEQ => place += skip(value == k),
                code if code == BPF_JMP | BPF_JGE => place += skip(value >= k),
                _ => place += k as usize,
            }
        }
    }

    #[test]
    fn x32_and_calls_that_are_newer_than_the_rules_fail() {
        let (socket, absent) = (libc::SYS_socket as u32, give(Action::Fail(libc::ENOSYS)).k);
        for rules in [
            calls::confined(false),
            calls::confined(true),
            calls::only_offline(),
        ] {
            assert_eq!(result(&rules, FIRST_OF_X32 | socket, [2, 1, 0]), absent);
            assert_eq!(result(&rules, FIRST_UNKNOWN, [0; 3]), absent);
            assert_eq!(
                result(&rules, FIRST_UNKNOWN - 1, [0; 3]),
                libc::SECCOMP_RET_ALLOW
            );
        }
    }

    #[test]
    fn only_a_file_that_is_opened_to_be_written_is_truncated() {
        let is_allowed = |flags: i32| {
            result(
                calls::TRUNCATION,
                libc::SYS_openat as u32,
                [0, 0, flags as u32],
            ) == libc::SECCOMP_RET_ALLOW
        };
        assert_eq!(
            [0, 1, 2, 3].map(|mode| is_allowed(mode | libc::O_TRUNC)),
            [false, true, true, false]
        );
        assert!(is_allowed(libc::O_RDONLY));
    }
}
