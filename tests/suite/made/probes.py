"""Looks at each part of an organisation's own extension as a user would."""
from com.sun.star.lang import Locale

SCRIPTING = "Office.Common/Security/Scripting"


def node(path, service="ConfigurationAccess", **more):
    provider = office.create("com.sun.star.configuration.ConfigurationProvider")
    return provider.createInstanceWithArguments("com.sun.star.configuration." + service, properties(nodepath="/org.openoffice." + path, **more))


def change(path, name, value):
    """As the options dialog does."""
    group = node(path, "ConfigurationUpdateAccess")
    try:
        group.setPropertyValue(name, value)
        group.commitChanges()
    except Exception:
        return False
    office.create("com.sun.star.configuration.ConfigurationProvider").flush()
    return True


def saved_by_default(kind):
    path = office.home / kind
    document = office.load("private:factory/" + kind, Hidden=True)
    document.storeAsURL(path.as_uri(), ())
    document.close(True)
    return path.read_bytes()


def phrase():
    groups = office.create("com.sun.star.text.AutoTextContainer")
    name = next(name for name in groups.getElementNames() if name.startswith("phrases"))
    text = office.load("private:factory/swriter", Hidden=True).Text
    groups.getByName(name).getByName("KR").applyTo(text.End)
    return text.String


def palettes():
    """The colour picker lists each file on this path."""
    inside = office.create("com.sun.star.ucb.SimpleFileAccess")
    folders = office.create("com.sun.star.util.PathSettings").Palette.split(";")
    return {url.rpartition("/")[2] for folder in folders if inside.exists(folder) for url in inside.getFolderContents(folder, False)}


def is_word(word):
    checker = office.create("com.sun.star.linguistic2.LinguServiceManager").getSpellChecker()
    return checker.com_sun_star_linguistic2_XSpellChecker_spell(word, Locale("en", "US", ""), ()) is None


def runs_macro_in(folder):
    url = (office.home / folder / "macro.odt").as_uri()
    saved = office.load("private:factory/swriter", Hidden=True)
    library = saved.BasicLibraries.createLibrary("Own")
    library.insertByName("Main", "Sub Go\nEnd Sub")
    saved.storeToURL(url, properties(FilterName="writer8"))
    saved.close(True)
    return office.load(url, Hidden=True, MacroExecutionMode=3).AllowMacroExecution
