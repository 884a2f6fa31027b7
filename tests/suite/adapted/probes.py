"""Reaches an extension's Python macro in each way that a user can."""

GREET = "vnd.sun.star.script:two-macros.oxt|python|letter.py$greet?language=Python&location=user:uno_packages"


def text_after(action):
    document = office.document()
    document.Text.String = ""
    action()
    for _ in range(100):
        office.create("com.sun.star.awt.Toolkit").processEventsToIdle()
        if document.Text.String:
            break
        time.sleep(0.02)
    return document.Text.String.strip()


def choose(label):
    dispatcher, url = dispatcher_of(label)
    dispatcher.dispatch(url, ())


def script(url):
    return office.document().getScriptProvider().getScript(url)


def run(url):
    return script(url).invoke((), (), ())[0]


def press_button():
    provider = office.create("com.sun.star.awt.DialogProvider", office.document())
    dialog = provider.createDialog("vnd.sun.star.script:TwoMacros.Ask?location=application")
    button = dialog.getControl("go")
    button.setState(1)
    kept_popups.append(dialog)


def open_saved_document():
    """Its event is bound to the macro. It lies in a trusted folder, as security at its highest demands."""
    url = (office.home / "trusted/bound.odt").as_uri()
    saved = office.load("private:factory/swriter")
    binding = uno.Any("[]com.sun.star.beans.PropertyValue", properties(EventType="Script", Script=GREET))
    uno.invoke(saved.Events, "replaceByName", ("OnLoad", binding))
    saved.storeToURL(url, properties(FilterName="writer8"))
    saved.close(True)
    opened = office.load(url, MacroExecutionMode=3)
    for _ in range(100):
        office.create("com.sun.star.awt.Toolkit").processEventsToIdle()
        if opened.Text.String:
            break
        time.sleep(0.02)
    return opened.Text.String.strip()


def listed_urls(node=None):
    """Those under My Macros, in Tools > Macros."""
    node = node or office.create("com.sun.star.script.provider.ScriptProviderForPython", "user:uno_packages")
    if not node.hasChildNodes():
        return [uno.invoke(node, "getPropertyValue", ("URI",))] if node.getType() == 0 else []
    return [url for child in node.getChildNodes() for url in listed_urls(child)]
