"""Lets the office find the Python macros of this bundled extension. It was added by oxtpack.

The office's script provider looks only among a user's and the shared extensions. At each start, a
job has it look among the bundled ones too, wherever it would otherwise find nothing. If that fails,
the provider stays as it was.
"""

import os
from urllib.parse import unquote

import unohelper
from com.sun.star.task import XJob

FOLDER = os.path.dirname(os.path.dirname(__file__))
HOME = unohelper.systemPathToFileUrl(FOLDER)


def find_bundled(provider: object, extensions: list) -> None:
    """A script's URL begins with the name of the file that its extension came in."""
    find = provider.ProviderContext.getStorageUrlFromPersistentUrl

    def find_or_else(self: object, url: str) -> str:
        try:
            return find(self, url)
        except KeyError:
            name, _, rest = url[len(self.rootUrl) + 1 :].partition("/")
            for home, names, _ in extensions:
                if unquote(name) in names and self.sfa.exists(home + "/" + rest.split("$")[0]):
                    return home + "/" + rest
            raise

    provider.ProviderContext.getStorageUrlFromPersistentUrl = find_or_else


def list_bundled(provider: object, extensions: list) -> None:
    """Tools > Macros shows them among the user's, and gives them the URLs that they have there."""
    packages, folder_node = provider.PackageBrowseNode, provider.DirBrowseNode
    children = packages.getChildNodes
    shorten = provider.ProviderContext.getPersistentUrlFromStorageUrl

    def all_children(self: object) -> tuple:
        context = self.provCtx
        return children(self) + tuple(
            folder_node(context, names[0], home + "/" + folder)
            for home, names, folders in extensions
            for folder in folders
            if context.storageType == "user:uno_packages"
        )

    def shorten_any(self: object, url: str) -> str:
        for home, names, _ in extensions:
            if url.startswith(home + "/"):
                return self.rootUrl + "/" + names[0] + url[len(home) :]
        return shorten(self, url)

    provider.ProviderContext.getPersistentUrlFromStorageUrl = shorten_any
    packages.getChildNodes = all_children
    packages.hasChildNodes = lambda self: bool(all_children(self))


class Job(unohelper.Base, XJob):
    def __init__(self, *_: object) -> None:
        pass

    def execute(self, arguments: tuple) -> None:
        import pythonscript

        config = next(one.Value for one in arguments if one.Name == "JobConfig")
        given = {one.Name: one.Value for one in config}
        names = [unquote(name) for name in given["Names"]] + [os.path.basename(FOLDER)]
        own = (HOME, names, given["Folders"])
        # All adapted extensions share one list, so the provider is changed only once.
        extensions = getattr(pythonscript, "oxtpack_extensions", None)
        if extensions is None:
            extensions = [own]
            find_bundled(pythonscript, extensions)
            pythonscript.oxtpack_extensions = extensions
            list_bundled(pythonscript, extensions)
        elif own not in extensions:
            extensions.append(own)


def getComponentFactory(name: str, *_: object) -> object:
    return unohelper.createSingleServiceFactory(Job, name, (name,))
