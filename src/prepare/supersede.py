"""Takes out a user's own older copy of a bundled extension. It was added by oxtpack.

Such a copy hides the bundled one and all its jobs, so this job is an extension by itself. The copy
is first saved in the user's profile. If that fails, it stays as it was.
"""

import os
from itertools import zip_longest
from urllib.parse import quote, unquote

import unohelper
from com.sun.star.task import XInteractionHandler, XJob
from com.sun.star.ucb import XCommandEnvironment

BACKUPS = "$(user)/superseded-extensions"


def is_older(version: str, other: str) -> bool:
    """As the office ranks them: part by part, without leading zeros, by length and then as text."""
    for parts in zip_longest(version.split("."), other.split("."), fillvalue=""):
        one, two = (part.lstrip("0") for part in parts)
        if one != two:
            return (len(one), one) < (len(two), two)
    return False


def fail(error: OSError) -> None:
    raise error


def back_up(folder: str, backup: str) -> None:
    """The backup has its name only when it is whole and on the disk."""
    import zipfile

    os.makedirs(os.path.dirname(backup), exist_ok=True)
    draft = backup + ".part"
    try:
        with open(draft, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as oxt:
                for parent, folders, files in os.walk(folder, onerror=fail):
                    for name in folders + files:
                        path = os.path.join(parent, name)
                        oxt.write(path, os.path.relpath(path, folder))
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, backup)
    finally:
        if os.path.isfile(draft):
            os.remove(draft)


class Silent(unohelper.Base, XCommandEnvironment, XInteractionHandler):
    """It asks the user nothing, and approves nothing."""

    def getInteractionHandler(self) -> object:
        return self

    def getProgressHandler(self) -> None:
        return None

    def handle(self, request: object) -> None:
        pass


class Job(unohelper.Base, XJob):
    def __init__(self, context: object, *_: object) -> None:
        self.context = context

    def path_of(self, url: str) -> str:
        scheme = "vnd.sun.star.expand:"
        if url.startswith(scheme):
            expander = self.context.getByName("/singletons/com.sun.star.util.theMacroExpander")
            url = expander.expandMacros(unquote(url[len(scheme) :]))
        return unohelper.fileUrlToSystemPath(url)

    def execute(self, arguments: tuple) -> None:
        config = next(one.Value for one in arguments if one.Name == "JobConfig")
        given = {one.Name: unquote(one.Value) for one in config}
        identifier, silent = given["Identifier"], Silent()
        manager = self.context.getByName("/singletons/com.sun.star.deployment.ExtensionManager")
        own, shared, bundled = manager.getExtensionsWithSameIdentifier(identifier, "", silent)
        # There is no bundled one if this office refuses it.
        if not own or not bundled or not is_older(own.getVersion(), given["Version"]):
            return
        # A shared copy would take the place first, and may be older still.
        if is_older((shared or bundled).getVersion(), given["Version"]):
            return
        paths = self.context.ServiceManager.createInstance("com.sun.star.util.PathSubstitution")
        backups = self.path_of(paths.substituteVariables(BACKUPS, True))
        folder = quote(identifier + "-" + own.getVersion(), safe="")
        # The file keeps its name, since the URLs of its macros begin with that.
        back_up(self.path_of(own.getURL()), os.path.join(backups, folder, own.getName()))
        channel = manager.createAbortChannel()
        manager.removeExtension(identifier, own.getName(), "user", channel, silent)


def getComponentFactory(name: str, *_: object) -> object:
    return unohelper.createSingleServiceFactory(Job, name, (name,))
