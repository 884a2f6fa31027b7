"""What the probes of configuration use."""


def own(tag, path, language="en-US"):
    """A value of the component that a case defines itself."""
    return setting(f"/org.example.{tag}.Settings/{path}", language)


def menu_entry(name):
    return setting(f"/org.openoffice.Office.Addons/AddonUI/AddonMenu/{name}/URL")


def lists_dictionary(tag):
    """Whether the spell checker has a dictionary for the tag's language."""
    locales = office.create("org.openoffice.lingu.MySpellSpellChecker").getLocales()
    return any(tag in (locale.Language, locale.Variant) for locale in locales)


def stores_as(name):
    """Whether a text document can be saved through that filter."""
    stored = office.home / "stored"
    stored.unlink(missing_ok=True)
    office.document().storeToURL(stored.as_uri(), properties(FilterName=name))
    return stored.exists()
