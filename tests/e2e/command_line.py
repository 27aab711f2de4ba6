"""What the tests of the commands share: running the program in a folder, and writing and reading its data."""

import json
import subprocess
from datetime import datetime, timedelta
from pathlib import Path

from conftest import TIMEOUT

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
START = datetime(2024, 1, 1)
GENERATED_AT = "<http://www.w3.org/ns/prov#generatedAtTime>"
DATE_TIME = "<http://www.w3.org/2001/XMLSchema#dateTime>"


def at(seconds):
    return (START + timedelta(seconds=seconds)).isoformat() + "Z"


def trig(*elements):
    """Takes pairs of seconds and triples. Each element takes two lines."""
    return "".join(f'<urn:e{n}> {GENERATED_AT} "{at(seconds)}"^^{DATE_TIME} .\n<urn:e{n}> {{ {triples} }}\n'
                   for n, (seconds, triples) in enumerate(elements))


def readings(*seconds):
    """A stream in which the value of each reading is its time."""
    return trig(*((second, f"<urn:s> <urn:v> {second}") for second in seconds))


def rows_of(result):
    names = result["head"]["vars"]
    return sorted(tuple(row[name]["value"] for name in names) for row in result["results"]["bindings"])


def reports_of(text):
    """Turns JSON reports into pairs of seconds and sorted rows."""
    results = [json.loads(line) for line in text.splitlines()]
    return [((datetime.fromisoformat(result["time"][:-1]) - START).total_seconds(), rows_of(result))
            for result in results]


def values_of(text):
    """Turns JSON reports of one variable into pairs of seconds and the values, joined by spaces."""
    return [(seconds, " ".join(value for value, in rows)) for seconds, rows in reports_of(text)]


class Shell:
    def __init__(self, program, folder):
        self.program = program
        self.folder = folder

    def write(self, files):
        for name, content in files.items():
            (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def __call__(self, *arguments, stdin="", code=0, stdout=subprocess.PIPE):
        """Runs the program, which must end with `code`."""
        done = subprocess.run([self.program, *arguments], cwd=self.folder, input=stdin, stdout=stdout,
                              stderr=subprocess.PIPE, encoding="utf-8", timeout=TIMEOUT)
        assert done.returncode == code, done.stderr
        return done

    def start(self, *arguments):
        return subprocess.Popen([self.program, *arguments], cwd=self.folder, bufsize=0, stdin=subprocess.PIPE,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE)
