//! The modules that the standard library and the office supply.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::interpreter::Interpreter;
use crate::target::System;

/// By the minor versions of Python 3 that have them. `tkinter` is left out: the office's own Python
/// lacks it, and distributions package it apart.
const STANDARD: &[(RangeInclusive<u8>, &str)] = &[
    (
        0..=u8::MAX,
        "__future__ __main__ _abc _ast _asyncio _bisect _blake2 _bz2 _codecs _collections \
        _collections_abc _compat_pickle _compression _contextvars _csv _ctypes _curses _datetime _decimal \
        _elementtree _frozen_importlib _frozen_importlib_external _functools _hashlib _heapq _imp _io _json \
        _locale _lsprof _lzma _markupbase _md5 _multibytecodec _multiprocessing _opcode _operator _osx_support \
        _overlapped _pickle _posixsubprocess _pydecimal _pyio _queue _random _scproxy _sha1 _sha2 _sha256 \
        _sha3 _sha512 _signal _sitebuiltins _socket _sqlite3 _sre _ssl _stat _string _strptime _struct _thread \
        _symtable _threading_local _tracemalloc _uuid _warnings _weakref _weakrefset _winapi abc antigravity argparse array ast \
        asyncio atexit base64 bdb binascii bisect builtins bz2 cProfile calendar cmath cmd code codecs codeop \
        collections colorsys compileall concurrent configparser contextlib copy copyreg csv ctypes curses \
        datetime dbm decimal difflib dis doctest email encodings ensurepip enum errno faulthandler fcntl \
        filecmp fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob grp \
        gzip hashlib heapq hmac html http imaplib importlib inspect io ipaddress itertools json keyword \
        linecache locale logging lzma mailbox marshal math mimetypes mmap modulefinder msvcrt multiprocessing \
        netrc nt ntpath nturl2path numbers opcode operator optparse os pathlib pdb pickle pickletools pkgutil \
        platform plistlib poplib posix posixpath pprint profile pstats pty pwd py_compile pyclbr pydoc \
        pydoc_data pyexpat queue quopri random re readline reprlib resource rlcompleter runpy sched select \
        selectors shelve shlex shutil signal site smtplib socket socketserver sqlite3 sre_compile \
        sre_constants sre_parse ssl stat statistics string stringprep struct subprocess symtable sys sysconfig \
        syslog tabnanny tarfile tempfile termios test textwrap this threading time timeit token tokenize trace \
        traceback tracemalloc tty types typing unicodedata unittest urllib uuid venv warnings wave weakref \
        webbrowser winreg winsound wsgiref xml xmlrpc zipapp zipfile zipimport zlib",
    ),
    (6..=u8::MAX, "secrets"),
    (7..=u8::MAX, "contextvars dataclasses"),
    (9..=u8::MAX, "graphlib zoneinfo"),
    (11..=u8::MAX, "tomllib"),
    (14..=u8::MAX, "annotationlib compression"),
    (0..=7, "macpath"),
    (0..=8, "_dummy_thread dummy_threading"),
    (0..=9, "formatter parser symbol"),
    (0..=10, "binhex"),
    (0..=11, "asynchat asyncore distutils imp smtpd"),
    (
        0..=12,
        "aifc audioop cgi cgitb chunk crypt imghdr lib2to3 mailcap msilib nis nntplib ossaudiodev pipes \
        sndhdr spwd sunau telnetlib uu xdrlib",
    ),
];
const OFFICE: &str = "access2base mailmerge msgbox officehelper pythonloader pythonscript pyuno scriptforge uno unohelper";
const ONLY_ON_WINDOWS: &str = "_overlapped _winapi msilib msvcrt nt winreg winsound";
const NOT_ON_WINDOWS: &str =
    "crypt curses fcntl grp nis posix pty pwd readline resource spwd syslog termios tty";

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

static VERSIONS: LazyLock<HashMap<&str, RangeInclusive<u8>>> = LazyLock::new(|| {
    let rows = STANDARD.iter().chain(&[(0..=u8::MAX, OFFICE)]);
    rows.flat_map(|(versions, names)| names.split(' ').map(|name| (name, versions.clone())))
        .collect()
});

/// Why an interpreter lacks a module that others have.
pub enum Lack {
    /// By the first minor version without it.
    Dropped(u8),
    TooNew(u8),
    System(&'static str),
}

pub fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|one| one == name)
}

/// `None` if no Python 3 has a top-level module of that name.
pub fn find(name: &str, interpreter: &Interpreter) -> Option<Result<(), Lack>> {
    let versions = VERSIONS.get(name)?;
    let foreign = interpreter.fails_on(|platform| match platform.system() {
        System::Windows => !is_among(NOT_ON_WINDOWS, name),
        _ => !is_among(ONLY_ON_WINDOWS, name),
    });
    Some(match foreign {
        Some(platform) => Err(Lack::System(platform.token())),
        None if interpreter.newest < *versions.start() => Err(Lack::TooNew(*versions.start())),
        None if interpreter.newest > *versions.end() => Err(Lack::Dropped(versions.end() + 1)),
        None => Ok(()),
    })
}

/// The first minor version without it, if there is one.
pub fn dropped_in(name: &str) -> Option<u8> {
    VERSIONS.get(name)?.end().checked_add(1)
}

pub fn is_the_offices(name: &str) -> bool {
    is_among(OFFICE, name)
}

pub fn successor(name: &str) -> Option<&'static str> {
    RENAMED
        .split(' ')
        .find_map(|pair| pair.strip_prefix(name)?.strip_prefix(':'))
}

/// The minor version in which a name left a module, and where it is now.
pub fn moved(module: &str, name: &str) -> Option<(u8, &'static str)> {
    let row = MOVED
        .iter()
        .find(|row| row.0 == module && is_among(row.3, name))?;
    Some((row.1, row.2))
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    STANDARD[0].1.split(' ').chain(OFFICE.split(' '))
}
