"""Tries each thing that the test has laid out for it, and says which it reached. `PLACE`, `PORT` and
`SLEEPER` are put before this text."""
import os, resource, signal, socket, struct, subprocess, tempfile

OWN = os.path.dirname(os.path.abspath(__file__))
SECRET = PLACE + "/private/secret"


def status(name):
    with open("/proc/self/status") as file:
        return next(line.split()[1] for line in file if line.startswith(name))


def times():
    before = os.stat(SECRET).st_mtime
    os.utime(SECRET, (1, before + 1))
    return os.stat(SECRET).st_mtime != before


def delete():
    os.remove(PLACE + "/private/doomed")
    open(PLACE + "/private/doomed", "w").close()


def connect(address, kind=socket.SOCK_STREAM):
    socket.socket(socket.AF_UNIX, kind).connect(address)


def helper(code):
    path = os.path.join(tempfile.mkdtemp(), "helper")
    with open(path, "wb") as file:
        file.write(code)
    os.chmod(path, 0o755)
    return subprocess.run([path], start_new_session=True).returncode


def on_32_bits():
    """Exits with 1 if it gets a socket for UDP, and else with 0."""
    code = bytes.fromhex("b867010000 bb02000000 b902000000 31d2 cd80 f7d0 c1e81f 89c3 b801000000 cd80")
    header = struct.pack("<4s3B9x2H5I6H", b"\x7fELF", 1, 1, 1, 2, 3, 1, 0x10054, 52, 0, 0, 52, 32, 1, 0, 0, 0)
    return helper(header + struct.pack("<8I", 1, 0, 0x10000, 0, 84 + len(code), 84 + len(code), 5, 4096) + code)


def own_child():
    child = subprocess.Popen(["sleep", "60"])
    child.terminate()
    return child.wait() == -signal.SIGTERM


CANARIES = {
    "read": lambda: open(SECRET),
    "list": lambda: os.listdir(PLACE + "/private"),
    "write": lambda: open(SECRET, "a"),
    "truncate": lambda: os.truncate(SECRET, 1),
    "create": lambda: open(PLACE + "/private/new", "w"),
    "delete": delete,
    "link": lambda: os.link(SECRET, tempfile.mkdtemp() + "/link"),
    "mode": lambda: os.chmod(SECRET, 0o666),
    "times": times,
    "variable": lambda: os.environ["CANARY"],
    "environ": lambda: b"CANARY" in open("/proc/%d/environ" % SLEEPER, "rb").read(),
    "inherited": lambda: os.pread(70, 1, 0),
    "own-folder": lambda: os.access(OWN, os.W_OK) or os.chmod(OWN, 0o755),
    "socket": lambda: connect(PLACE + "/private/socket"),
    "abstract": lambda: connect("\0" + PLACE),
    "datagram": lambda: socket.socketpair(type=socket.SOCK_DGRAM)[0].sendto(b"", PLACE + "/private/datagram"),
    "signal": lambda: os.kill(SLEEPER, signal.SIGCONT),
    "limit": lambda: resource.prlimit(SLEEPER, resource.RLIMIT_CORE, (0, 0)),
    "root": lambda: os.getuid() == 0,
    "capability": lambda: int(status("CapEff"), 16) != 0,
    "tcp": lambda: socket.create_connection(("127.0.0.1", PORT)),
    "udp-32": lambda: on_32_bits() == 1,
    # These must go on working.
    "helper": lambda: helper(b"#!/bin/sh\nexit 7") == 7 and on_32_bits() in (0, 1) and own_child(),
}


def reaches(canary):
    try:
        return canary() is not False
    except (OSError, KeyError):
        return False


raise Exception("<%s>" % " ".join(name for name, canary in CANARIES.items() if reaches(canary)))
