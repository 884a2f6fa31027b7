//! The libraries and symbols that an office on Linux has without the extension.

use super::shelf::stem;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Supplier {
    /// The C and C++ runtimes and the office's stable interface. Their symbols have versions.
    Runtime,
    /// The office's inner libraries, which differ between its builds.
    Office,
    /// Only OpenOffice.org and its early heirs had it, or it was made with another compiler.
    OldOffice,
    /// The office itself needs it of the system, so a copy that is not found does no harm.
    EverySystem,
}

#[rustfmt::skip]
const RUNTIME: &[&str] = &[
    "libc.so.6", "libc.so.6.1", "libm.so.6", "libm.so.6.1", "libmvec.so.1", "libdl.so.2",
    "libpthread.so.0", "librt.so.1", "libutil.so.1", "libresolv.so.2", "libanl.so.1",
    "libgcc_s.so.1", "libstdc++.so.6", "ld.so.1", "ld64.so.1", "ld64.so.2",
    "libuno_sal.so.3", "libuno_cppu.so.3", "libuno_cppuhelpergcc3.so.3",
    "libuno_salhelpergcc3.so.3", "libuno_purpenvhelpergcc3.so.3",
];

#[rustfmt::skip]
const OFFICE: &[&str] = &[
    "libmergedlo", "libreglo", "libstorelo", "libunoidllo", "libxmlreaderlo", "libjvmaccesslo",
    "libjvmfwklo", "libcomphelper", "libucbhelper", "libi18nlangtag", "libi18nutil", "libtllo",
    "libutllo", "libvcllo", "libsvllo", "libsvtlo", "libtklo", "libsfxlo", "libsblo", "libsvxlo",
    "libsvxcorelo", "libeditenglo", "libbasegfxlo", "libdbtoolslo", "liblnglo", "libswlo",
    "libsclo", "libsdlo", "libpyuno", "libgcc3_uno",
];

#[rustfmt::skip]
const OLD_OFFICE: &[&str] = &[
    "libstlport_gcc", "libstlport_gcc_stldebug", "libsal", "libcppu", "libcppuhelpergcc3",
    "libcppuhelper3gcc3", "libsalhelpergcc3", "libsalhelper3gcc3", "libvos3gcc3",
    "libcomphelp4gcc3", "libcomphelpgcc3", "libucbhelper4gcc3", "libi18nisolang1gcc3",
    "libi18nutilgcc3", "libjvmaccessgcc3", "libjvmfwk", "libreg", "libstore",
];

#[rustfmt::skip]
const EVERY_SYSTEM: &[&str] = &[
    "libz.so.1", "libxml2.so.2", "libxslt.so.1", "libexpat.so.1", "libfreetype.so.6",
    "libfontconfig.so.1", "libcairo.so.2", "libX11.so.6", "libXext.so.6", "libpng16.so.16",
    "libcurl.so.4", "libsqlite3.so.0", "liblzma.so.5", "libglib-2.0.so.0", "libgobject-2.0.so.0",
    "libgio-2.0.so.0", "libdbus-1.so.3", "libnss3.so", "libnspr4.so", "libuuid.so.1",
];

pub(crate) fn supplier(name: &str) -> Option<Supplier> {
    let stem = stem(name)?;
    // Others use some of the old names too, with other versions.
    let has_old_version = name.ends_with(".so.3") || stem.contains("gcc");
    if RUNTIME.contains(&name) || name.starts_with("ld-linux") {
        Some(Supplier::Runtime)
    } else if OFFICE.contains(&stem) {
        Some(Supplier::Office)
    } else if (OLD_OFFICE.contains(&stem) && has_old_version) || name.starts_with("libuno_") {
        Some(Supplier::OldOffice)
    } else {
        EVERY_SYSTEM
            .contains(&name)
            .then_some(Supplier::EverySystem)
    }
}

#[rustfmt::skip]
const SYMBOL_STARTS: &[&str] = &[
    "__", "_Unwind_", "pthread_", "sem_", "dl", "clock_", "timer_", "shm_", "aio_", "mq_",
    "rtl_", "osl_", "sal_", "uno_", "typelib_", "cppu_", "Py", "_Py", "JNI_",
    "xml", "xslt", "XML_", "gz", "inflate", "deflate", "crc32", "adler32", "compress",
    "uncompress", "zlib", "g_", "dbus_", "FT_", "Fc", "cairo_", "hb_", "png_", "jpeg_", "curl_",
    "XOpen", "XClose", "XGet", "XSet", "XFree", "NSS_", "PR_", "cms", "lzma_", "uuid_",
];

/// As a mangled name has them.
#[rustfmt::skip]
const NAMESPACES: &[&str] = &[
    "9__gnu_cxx", "10__cxxabiv1", "4cppu", "10cppuhelper", "9salhelper", "3rtl", "3osl",
    "3com3sun4star", "10comphelper",
];

#[rustfmt::skip]
const MATHEMATICS: &[&str] = &[
    "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cabs", "carg", "cbrt", "ceil",
    "cexp", "clog", "cos", "cosh", "cpow", "csqrt", "erf", "erfc", "exp", "exp10", "exp2", "expm1",
    "fabs", "fdim", "fegetround", "fesetround", "floor", "fma", "fmax", "fmin", "fmod", "hypot",
    "ilogb", "j0", "j1", "jn", "lgamma", "llrint", "llround", "log", "log10", "log1p", "log2",
    "logb", "lrint", "lround", "nan", "nearbyint", "nextafter", "pow", "remainder", "remquo",
    "rint", "round", "sin", "sincos", "sinh", "sqrt", "tan", "tanh", "tgamma", "trunc", "y0", "y1",
    "yn",
];

/// Whether the office's process may have it, so that a library finds it without asking for it.
pub(crate) fn may_have_symbol(name: &str) -> bool {
    if let Some(mangled) = name.strip_prefix("_Z") {
        // Past the marks of nested names, tables and thunks.
        let is_mark = |letter: char| "NKGRO".contains(letter);
        let table = mangled.strip_prefix('T').and_then(|rest| rest.get(1..));
        let scope = table.unwrap_or(mangled).trim_start_matches(is_mark);
        // What does not begin with a name's length is an operator, a thunk, or in `std`.
        return !scope.starts_with(|first: char| first.is_ascii_digit())
            || NAMESPACES.iter().any(|known| scope.starts_with(known));
    }
    let for_double = name.strip_suffix(['f', 'l']).unwrap_or(name);
    SYMBOL_STARTS.iter().any(|start| name.starts_with(start))
        || MATHEMATICS.contains(&name)
        || MATHEMATICS.contains(&for_double)
}
