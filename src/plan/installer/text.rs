//! How much of a user's text an installer holds. Windows counts it in UTF-16 units.

pub(crate) fn length(text: &str) -> usize {
    text.encode_utf16().count()
}

pub(crate) fn feature_title(text: &str) -> &str {
    cut(text, 64)
}

/// It is also the title of the top feature.
pub(crate) fn product_name(text: &str) -> &str {
    cut(text, 63)
}

/// It is also the author in the file's summary.
pub(crate) fn manufacturer(text: &str) -> &str {
    cut(text, 255)
}

fn cut(text: &str, longest: usize) -> &str {
    let mut length = 0;
    let overflows = |character: char| {
        length += character.len_utf16();
        length > longest
    };
    text.find(overflows)
        .map_or(text, |end| text[..end].trim_end())
}
