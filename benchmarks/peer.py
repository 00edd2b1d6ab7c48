"""Plays one of our operator scripts to Debian's Hercules, on the same machine file, and times it."""
import json
import os
import re
import select
import shlex
import subprocess
import time
from pathlib import Path

TYPES = {"2501": "3505", "2540R": "3505", "2540P": "3525", "2400": "3420"}
PROMPT = "Enter input for console"


def configuration(machine: dict, folder: Path) -> str:
    """Each tape gets a copy of its own, since Hercules writes in place."""
    lines = ["ARCHMODE S/370", "MAINSIZE 2", "NUMCPU 1", "YROFFSET -28", "001F 3215-C"]
    for device in machine["devices"]:
        kind, address, name = TYPES.get(device["type"], device["type"]), device["address"], device.get("file")
        if kind == "3420":
            (folder / f"{address}.aws").write_bytes((folder / name).read_bytes())
            name = f"{address}.aws" + (" ro" if device.get("mode") == "read-only" else "")
        lines.append(f"0{address} {kind} {name or ('*' if kind == '3505' else 'punched.txt')}")
    return "\n".join(lines) + "\n"


class Hercules:
    """Driven through the command channel that it offers to graphical front ends."""

    def __init__(self, folder: Path) -> None:
        machine = json.loads((folder / "machine.json").read_text())
        (folder / "h.cnf").write_text(configuration(machine, folder))
        self.process = subprocess.Popen(["hercules", "-f", "h.cnf", "EXTERNALGUI"], cwd=folder, bufsize=0,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.unread = ""
        self.idled = 0.0

    def send(self, command: str) -> None:
        self.process.stdin.write(command.encode() + b"\n")

    def expect(self, pattern: str, seconds: float = 15) -> bool:
        """Time spent waiting in vain is not counted against Hercules."""
        start = time.monotonic()
        while not (match := re.search(pattern, self.unread)):
            if not select.select([self.process.stdout], [], [], max(0, start + seconds - time.monotonic()))[0]:
                self.idled += time.monotonic() - start
                return False
            text = os.read(self.process.stdout.fileno(), 65536)
            if not text:
                raise RuntimeError("Hercules ended")
            self.unread += text.decode(errors="replace")
        self.unread = self.unread[match.end():]
        return True

    def obey(self, verb: str, words: list[str]) -> None:
        if verb == "load":
            self.send(f"ipl {words[0]}")
        elif verb == "wait":
            self.expect("(?!)", 0.5)
        elif verb == "key":
            self.send("i 01f")
        elif verb == "mount":
            self.send(f"devinit {words[0]} {words[1]} ascii eof trunc")
        elif verb == "reply":
            self.expect(PROMPT, 0.1)
            self.expect("(?!)", 0.002)
            self.send("/" + " ".join(words))
        elif not self.expect(words[0]):
            raise TimeoutError(f"Hercules never wrote {words[0]}")


def seconds_for(folder: Path, script: str) -> float:
    """From program load to the script's last line."""
    hercules = Hercules(folder)
    try:
        hercules.expect("(?!)", 1)
        hercules.idled = 0
        start = time.monotonic()
        for line in (folder / script).read_text().splitlines():
            if words := shlex.split(line, comments=True):
                hercules.obey(words[0], words[1:])
        return time.monotonic() - start - hercules.idled
    finally:
        hercules.process.kill()
        hercules.process.wait()
