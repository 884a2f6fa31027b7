//! The modules that the standard library and the office supply.

use std::ops::RangeInclusive;

use ruff_python_stdlib::sys::is_known_standard_library;

use super::interpreter::Interpreter;
use crate::extension::python::{NEWEST, is_among};
use crate::target::{Platform, System};

/// The minor version of the oldest Python 3 whose modules Ruff knows.
const OLDEST_LISTED: u8 = 7;
/// Every Python has these, and Ruff leaves them out.
const UNLISTED: &str = "__future__ __main__ test";
/// The office's own Python lacks these, and distributions package them apart.
const APART: &str =
    "_tkinter idlelib tkinter turtle turtledemo xx xxlimited xxlimited_35 xxsubtype";
const OFFICE: &str = "access2base mailmerge msgbox officehelper pythonloader pythonscript pyuno scriptforge uno unohelper";
const ONLY_ON_WINDOWS: &str = "_overlapped _winapi msilib msvcrt nt winreg winsound";
const NOT_ON_WINDOWS: &str =
    "crypt curses fcntl grp nis posix pty pwd readline resource spwd syslog termios tty";
/// What the Python that comes with the office is built without, and the first minor version that has
/// it. From `external/python3` in LibreOffice's source.
const LEFT_OUT: [(&str, u8); 3] = [
    ("curses readline", u8::MAX),
    ("dbm sqlite3", 13),
    ("lzma venv", 11),
];

/// Modules of Python 2, each with the one that took its place.
const RENAMED: &str = "BaseHTTPServer:http.server ConfigParser:configparser Cookie:http.cookies \
    HTMLParser:html.parser Queue:queue SimpleHTTPServer:http.server SimpleXMLRPCServer:xmlrpc.server \
    SocketServer:socketserver StringIO:io Tkinter:tkinter UserDict:collections UserList:collections \
    UserString:collections __builtin__:builtins _winreg:winreg anydbm:dbm cPickle:pickle cStringIO:io \
    commands:subprocess cookielib:http.cookiejar copy_reg:copyreg exceptions:builtins \
    htmlentitydefs:html.entities httplib:http.client md5:hashlib mimetools:email new:types popen2:subprocess \
    rfc822:email robotparser:urllib.robotparser sets:builtins sgmllib:html.parser sha:hashlib thread:_thread \
    urllib2:urllib.request urlparse:urllib.parse xmlrpclib:xmlrpc.client";

/// Names that left a module: the module, the minor version that first lacks them, their new home.
const MOVED: &[(&str, u8, &str, &str)] = &[
    (
        "urllib",
        0,
        "urllib.request",
        "pathname2url url2pathname urlopen urlretrieve",
    ),
    (
        "urllib",
        0,
        "urllib.parse",
        "quote quote_plus unquote unquote_plus urlencode",
    ),
    (
        "collections",
        10,
        "collections.abc",
        "Callable Container Hashable Iterable Iterator Mapping \
        MutableMapping MutableSequence MutableSet Sequence Set Sized",
    ),
    ("fractions", 9, "math", "gcd"),
];

/// The minor versions of Python 3 that have a top-level module.
fn versions(name: &str) -> Option<RangeInclusive<u8>> {
    if is_among(UNLISTED, name) || is_the_offices(name) {
        return Some(0..=u8::MAX);
    }
    let has_it = |minor: &u8| is_known_standard_library(*minor, name);
    let first = (OLDEST_LISTED..=NEWEST)
        .find(has_it)
        .filter(|_| !is_among(APART, name))?;
    let last = (first..=NEWEST).rfind(has_it)?;
    let since = match name {
        // Code that names a private module knows which Python it is for.
        _ if name.starts_with('_') && name != "_dummy_thread" => return Some(0..=u8::MAX),
        "secrets" => 6,
        "contextvars" | "dataclasses" => 7,
        _ if first == OLDEST_LISTED => 0,
        _ => first,
    };
    Some(since..=if last == NEWEST { u8::MAX } else { last })
}

/// Why an interpreter lacks a module that others have.
pub(crate) enum Lack {
    /// By the first minor version without it.
    Dropped(u8),
    TooNew(u8),
    System(&'static str),
    /// From the office's own Python on that platform.
    LeftOut(&'static str),
}

/// `None` if no Python 3 has a top-level module of that name.
pub(crate) fn find(name: &str, interpreter: &Interpreter) -> Option<Result<(), Lack>> {
    let versions = versions(name)?;
    let foreign = interpreter.fails_on(|platform| match platform.system() {
        System::Windows => !is_among(NOT_ON_WINDOWS, name),
        _ => !is_among(ONLY_ON_WINDOWS, name),
    });
    let left_out = LEFT_OUT
        .iter()
        .find(|(names, _)| is_among(names, name))
        .and_then(|&(_, since)| {
            // On macOS, these two depend on the machine that the office was built on.
            let is_in_doubt =
                |it: Platform| it.system() == System::MacOs && is_among("lzma readline", name);
            interpreter.fails_on(|it| {
                !interpreter.is_the_offices_on(it)
                    || interpreter.newest_on(it) >= since
                    || is_in_doubt(it)
            })
        });
    Some(match foreign {
        Some(platform) => Err(Lack::System(platform.token())),
        None if interpreter.newest < *versions.start() => Err(Lack::TooNew(*versions.start())),
        None if interpreter.newest > *versions.end() => Err(Lack::Dropped(versions.end() + 1)),
        None => left_out.map_or(Ok(()), |it| Err(Lack::LeftOut(it.token()))),
    })
}

/// The first minor version without it, if there is one.
pub(crate) fn dropped_in(name: &str) -> Option<u8> {
    versions(name)?.end().checked_add(1)
}

pub(crate) fn is_the_offices(name: &str) -> bool {
    is_among(OFFICE, name)
}

pub(crate) fn successor(name: &str) -> Option<&'static str> {
    RENAMED
        .split(' ')
        .find_map(|pair| pair.strip_prefix(name)?.strip_prefix(':'))
}

/// The minor version in which a name left a module, and where it is now.
pub(crate) fn moved(module: &str, name: &str) -> Option<(u8, &'static str)> {
    let row = MOVED
        .iter()
        .find(|row| row.0 == module && is_among(row.3, name))?;
    Some((row.1, row.2))
}

/// A module that is one keystroke from this name. Ruff has no list to search, so each is tried.
pub(crate) fn slip(name: &str) -> Option<String> {
    const LONGEST: usize = 16;
    let keys = Vec::from_iter(name.bytes().take_while(|_| name.len() <= LONGEST));
    let edits = (0..=keys.len()).flat_map(|place| {
        let (before, after) = keys.split_at(place);
        let rest = after.get(1..).unwrap_or_default();
        let swapped = rest
            .split_first()
            .map(|(&next, end)| [before, &[next, after[0]], end].concat());
        let typed = (b'a'..=b'z')
            .flat_map(move |key| [after, rest].map(|end| [before, &[key], end].concat()));
        swapped
            .into_iter()
            .chain([[before, rest].concat()])
            .chain(typed)
    });
    let is_module = |it: &String| is_known_standard_library(NEWEST, it) || is_the_offices(it);
    let mut names = edits.filter_map(|bytes| String::from_utf8(bytes).ok());
    names.find(|it| is_module(it) && versions(it).is_some())
}
