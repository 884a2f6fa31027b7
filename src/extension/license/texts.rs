//! Finds the full texts of common licences.

use std::ops::Range;
use std::sync::OnceLock;

use super::compare::{around_terms, follow, in_terms};
use super::words::{self, Words};

/// How often one licence is looked for in one file.
const ATTEMPTS: usize = 32;

struct Known {
    id: &'static str,
    text: &'static str,
    /// The first and the last words of its terms.
    first: &'static str,
    last: &'static str,
    /// Whether what stands before and after those belongs to it.
    is_framed: bool,
    original: OnceLock<Original>,
}

struct Original {
    /// From its last word to its first.
    preamble: Vec<&'static str>,
    terms: Vec<&'static str>,
    appendix: Vec<&'static str>,
}

const MIT: &str = "permission is hereby granted free of charge to any person obtaining";
const MIT_END: &str = "other dealings in the software";
const BSD: &str = "redistribution and use in source and binary forms";
const BSD_END: &str = "possibility of such damage";
const ISC: &str = "permission to use copy modify and";
const ISC_END: &str = "performance of this software";
const LGPL_2: &str = "this license agreement applies to any software library";
const GNU_2_END: &str = "possibility of such damages";
const GNU_3_END: &str = "copy of the program in return for a fee";
const EPL: &str = "the accompanying program is provided under the terms";
const CC: &str = "by exercising the licensed rights";
const CC_END: &str = "processes of any jurisdiction or authority";
/// The end of the GPL's version 2 as it is published, which SPDX's copy lacks.
const GPL_2_POSTSCRIPT: &str = "this general public license does not permit incorporating your \
    program into proprietary programs if your program is a subroutine library you may consider it \
    more useful to permit linking proprietary applications with the library if this is what you \
    want to do use the gnu lesser general public license instead of this license";

#[rustfmt::skip]
static KNOWN: [Known; 27] = [
    bare("0BSD", ISC, ISC_END),
    bare("BSD-2-Clause", BSD, BSD_END),
    bare("BSD-3-Clause", BSD, BSD_END),
    bare("BSL-1.0", "permission is hereby granted free of charge to any person or", MIT_END),
    bare("ISC", ISC, ISC_END),
    bare("LGPL-3.0-only", "everyone is permitted to copy", "choose that version for the library"),
    bare("MIT", MIT, MIT_END),
    bare("MIT-0", MIT, MIT_END),
    bare("Zlib", "this software is provided as is without any", "from any source distribution"),
    framed("AGPL-3.0-only", "this license refers to version 3 of the gnu affero", GNU_3_END),
    framed("Apache-2.0", "license shall mean the terms", "such warranty or additional liability"),
    framed("CC-BY-4.0", CC, CC_END),
    framed("CC-BY-NC-4.0", CC, CC_END),
    framed("CC-BY-NC-SA-4.0", CC, CC_END),
    framed("CC-BY-SA-4.0", CC, CC_END),
    framed("CC0-1.0", "the laws of most jurisdictions", "this cc 0 or use of the work"),
    framed("CDDL-1.0", "contributor means each individual or entity", "any admission of liability"),
    framed("EPL-1.0", EPL, "in any resulting litigation"),
    framed("EPL-2.0", EPL, "rights are created under this agreement"),
    framed("EUPL-1.2", "this european union public license", "production of a new eupl version"),
    framed("GPL-2.0-only", "this license applies to any program or other work", GNU_2_END),
    framed("GPL-3.0-only", "this license refers to version 3 of the gnu general", GNU_3_END),
    framed("LGPL-2.0-only", LGPL_2, GNU_2_END),
    framed("LGPL-2.1-only", LGPL_2, GNU_2_END),
    framed("MPL-1.1", "commercial use means distribution", "in the file described in exhibit a"),
    framed("MPL-2.0", "contributor means each individual or legal", "this license must be attached"),
    framed("Unlicense", "this is free and unencumbered software", MIT_END),
];

const fn bare(id: &'static str, first: &'static str, last: &'static str) -> Known {
    Known {
        id,
        text: text_of(id),
        first,
        last,
        is_framed: false,
        original: OnceLock::new(),
    }
}

const fn framed(id: &'static str, first: &'static str, last: &'static str) -> Known {
    let mut known = bare(id, first, last);
    known.is_framed = true;
    known
}

/// It runs at compile time, which keeps the other 5 MB of texts out of the program.
const fn text_of(id: &str) -> &'static str {
    let mut index = 0;
    while !spdx::text::LICENSE_TEXTS[index].0.eq_ignore_ascii_case(id) {
        index += 1;
    }
    spdx::text::LICENSE_TEXTS[index].1
}

/// Each licence that a file holds in full, and the bytes that it takes, in their order.
pub(crate) fn find(file: &Words) -> Vec<(&'static str, Range<usize>)> {
    let mut found = Vec::new();
    for known in &KNOWN {
        for start in words::find(&file.list, known.first).take(ATTEMPTS) {
            if let Some(Range { start, end }) = known.copy_at(&file.list, start) {
                found.push((known.id, file.places[start].start..file.places[end - 1].end));
            }
        }
    }
    found.sort_by_key(|(_, bytes)| bytes.start);
    found
}

impl Known {
    /// The words of a copy whose terms begin there.
    fn copy_at(&self, file: &[&str], start: usize) -> Option<Range<usize>> {
        let original = self.original.get_or_init(|| self.read());
        let (length, followed) = follow(&file[start..], &original.terms, in_terms);
        if followed < original.terms.len() {
            return None;
        }
        let backwards = file[..start].iter().rev().copied();
        let backwards = Vec::from_iter(backwards.take(2 * original.preamble.len()));
        let (before, _) = follow(&backwards, &original.preamble, around_terms);
        let (behind, _) = follow(&file[start + length..], &original.appendix, around_terms);
        Some(start - before..start + length + behind)
    }

    fn read(&self) -> Original {
        let mut all = words::split(self.text.to_ascii_lowercase().leak()).list;
        if self.id == "GPL-2.0-only" {
            all.extend(GPL_2_POSTSCRIPT.split(' '));
        }
        let place = |words, phrase| words::find(words, phrase).next().expect("the text has it");
        let start = place(&all, self.first);
        let end = start + place(&all[start..], self.last) + self.last.split(' ').count();
        let (preamble, appendix) = match self.is_framed {
            true => (&all[..start], &all[end..]),
            false => Default::default(),
        };
        Original {
            preamble: preamble.iter().rev().copied().collect(),
            terms: all[start..end].to_vec(),
            appendix: appendix.to_vec(),
        }
    }
}
