"""run.py OFFICE EXTENSIONS PROBES: starts the office on a folder of extensions, and runs each probe.

It prints, for each, what became of it (Works, Dead or Stops) and what was seen. The other files in
this folder define what probes can call.
"""
import json
import os
import signal
import subprocess
import sys
import threading
import time
import uuid
from dataclasses import dataclass
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue

RESTART = 81
# Only a hang takes this long, even on a busy machine.
START_SECONDS, PROBE_SECONDS = 240, 90
MARK_SECONDS = 5


class Stopped(Exception):
    pass


@dataclass
class Mark:
    """A file that an extension's code makes, though perhaps only after the probe has returned."""

    path: Path

    def __bool__(self) -> bool:
        return self.path.exists()


def wait_for(marks: list[Mark]) -> None:
    """One wait for them all, since a mark that never comes takes the whole of it."""
    deadline = time.monotonic() + MARK_SECONDS
    while not all(marks) and time.monotonic() < deadline:
        time.sleep(0.05)


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Office:
    def __init__(self, root, extensions):
        self.home = Path("home").resolve()
        self.home.mkdir(exist_ok=True)
        self.extensions = extensions
        self.authorities = self.home / "authorities"
        self.program = root / "program/soffice.bin"
        self.process = None
        self.documents = {}

    def create(self, service, *arguments):
        """An instance of a service, or None."""
        manager = self.context.ServiceManager
        if arguments:
            return manager.createInstanceWithArgumentsAndContext(service, arguments, self.context)
        return manager.createInstanceWithContext(service, self.context)

    def load(self, url, **options):
        return self.create("com.sun.star.frame.Desktop").loadComponentFromURL(url, "_blank", 0, properties(**options))

    def document(self, kind="swriter"):
        """A new document, which later probes share."""
        if kind not in self.documents:
            self.documents[kind] = self.load(f"private:factory/{kind}")
        return self.documents[kind]

    def left(self, marker: str) -> Mark:
        """Whether an extension's code makes the file $HOME/<marker>. It must be a probe's last word."""
        self.create("com.sun.star.awt.Toolkit").processEventsToIdle()
        return Mark(self.home / marker)

    def start(self):
        environment = {
            "PATH": "/usr/bin:/bin",
            "LC_ALL": "C.UTF-8",
            "HOME": str(self.home),
            "TMPDIR": str(self.home),
            "PYTHONDONTWRITEBYTECODE": "1",
            "BUNDLED_EXTENSIONS": self.extensions.as_uri(),
            "UserInstallation": (self.home / "profile").as_uri(),
            "UNO_SHARED_PACKAGES_CACHE": (self.home / "shared").as_uri(),
            "LO_CERTIFICATE_AUTHORITY_PATH": str(self.authorities),
        }
        for _ in range(6):
            address = f"pipe,name=oxtpack{uuid.uuid4().hex};urp;"
            with open("office.log", "wb") as log:
                self.process = subprocess.Popen(
                    [self.program, "--headless", "--norestore", f"--accept={address}"],
                    env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
            if self.within(START_SECONDS, lambda: self.connect(address)):
                return
            if self.process.returncode != RESTART:
                raise self.stopped()
        raise Stopped("it keeps restarting")

    def connect(self, address):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        while self.process.poll() is None:
            try:
                self.context = resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
                return True
            except Exception:
                time.sleep(0.1)
        return False

    def check_health(self):
        saved = (self.home / "saved.odt").as_uri()
        self.document().storeToURL(saved, properties(FilterName="writer8"))
        self.load(saved, Hidden=True).close(True)
        return True

    def ask(self, question):
        """The answer, or the exception that came in its place."""
        try:
            return self.within(PROBE_SECONDS, question)
        except Exception as error:
            if "urp bridge" in str(error).lower():
                self.within(PROBE_SECONDS, self.process.wait)
            if self.process.poll() is not None:
                raise self.stopped() from None
            return error

    def within(self, seconds, work):
        watchdog = threading.Timer(seconds, self.end)
        watchdog.start()
        try:
            return work()
        finally:
            watchdog.cancel()

    def stopped(self):
        words = Path("office.log").read_text(errors="replace").split()
        return Stopped(f"status {self.process.returncode}: {' '.join(words[-60:])}")

    def end(self):
        if self.process and self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)


def main():
    root, extensions, listed = (Path(argument).resolve() for argument in sys.argv[1:])
    probes = json.loads(listed.read_text())
    office = Office(root, extensions)
    names = {"office": office, "properties": properties, "uno": uno}
    for helpers in sorted(set(Path(__file__).parent.glob("*.py")) - {Path(__file__)}):
        exec(compile(helpers.read_text(), helpers, "exec"), names)
    results, stop = [], None
    try:
        office.start()
        if (health := office.ask(office.check_health)) is not True:
            raise Stopped(f"no document: {health}")
        for entry in probes:
            seen = office.ask(lambda: eval(entry["probe"], {**names, "tag": entry["tag"]}))
            # A slip in the probe must not pass for a dead extension.
            if isinstance(seen, (AssertionError, NameError, SyntaxError)):
                raise seen
            works = seen if isinstance(seen, Mark) else not isinstance(seen, Exception) and bool(seen)
            results.append((works, repr(seen)[:300]))
        wait_for([works for works, _ in results if isinstance(works, Mark)])
    except Stopped as how:
        stop = how
    finally:
        office.end()
    answers = [["Works" if works else "Dead", seen] for works, seen in results]
    answers += [["Stops", str(stop)]] * (len(probes) - len(answers))
    print(json.dumps(answers), flush=True)
    # The bridge's threads can crash an interpreter that shuts down.
    os._exit(0)


main()
