"""Uses templates, word lists, galleries and themes."""
from functools import cache


def text_from(url):
    document = office.load(url, Hidden=True, AsTemplate=True)
    text = document.Text.String
    document.close(True)
    return text


@cache
def listed_templates():
    templates = office.create("com.sun.star.frame.DocumentTemplates")
    templates.update()
    inside = office.create("com.sun.star.ucb.SimpleFileAccess").getFolderContents
    groups = inside(templates.getContent().getIdentifier().getContentIdentifier(), True)
    return [url.rpartition("/")[2] for group in groups for url in inside(group, True)]


def template_opens(tag):
    file = next((office.extensions / f"{tag}-0").rglob("*.ott"))
    return any(name.startswith(tag) for name in listed_templates()) and text_from(file.as_uri()) == tag


def word_list(tag):
    return office.create("com.sun.star.linguistic2.DictionaryList").getDictionaryByName(f"{tag}.dic")


def accepts_once_active(tag, word):
    word_list(tag).setActive(True)
    lists = office.create("com.sun.star.linguistic2.DictionaryList")
    return lists.queryDictionaryEntry(word, locale_of("de-DE"), True, True)


def gallery_preview(tag):
    # An item is valid only while its theme is held.
    theme = office.create("com.sun.star.gallery.GalleryThemeProvider").getByName(tag)
    return bool(theme.getByIndex(0).Thumbnail)


def themed_icon(path):
    provider = office.create("com.sun.star.graphic.GraphicProvider")
    return provider.queryGraphic(properties(URL=f"private:graphicrepository/{path}"))
