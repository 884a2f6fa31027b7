"""Reaches an extension's Python macro in each way that a user can."""

GREET = "vnd.sun.star.script:two-macros.oxt|python|letter.py$greet?language=Python&location=user:uno_packages"


def text_after(action):
    document = office.document()
    document.Text.String = ""
    action()
    return text_of(document)


def text_of(document):
    """An event's macro runs a little later."""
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


def tick_box():
    provider = office.create("com.sun.star.awt.DialogProvider", office.document())
    dialog = provider.createDialog("vnd.sun.star.script:TwoMacros.Ask?location=application")
    dialog.getControl("go").getPeer().setState(1)
    kept_popups.append(dialog)


def open_saved_document():
    """Its event is bound to the macro. It lies in a trusted folder, as security at its highest demands."""
    url = (office.home / "trusted/bound.odt").as_uri()
    saved = office.load("private:factory/swriter")
    binding = uno.Any("[]com.sun.star.beans.PropertyValue", properties(EventType="Script", Script=GREET))
    uno.invoke(saved.Events, "replaceByName", ("OnLoad", binding))
    saved.storeToURL(url, properties(FilterName="writer8"))
    saved.close(True)
    return text_of(office.load(url, MacroExecutionMode=3))


def listed_urls():
    return run("vnd.sun.star.script:Lister.Main.Listed?language=Basic&location=application").splitlines()
