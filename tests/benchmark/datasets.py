"""The generated files, which are kept from one run to the next."""
import hashlib
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from datetime import datetime, timezone
from pathlib import Path

SEED = 1
TOWN = "http://example.org/town/"
SECOND = 1_000_000  # Times are in microseconds since 1970.
START = int(datetime(2025, 6, 1, tzinfo=timezone.utc).timestamp()) * SECOND


@dataclass(frozen=True)
class Stream:
    name: str
    rate: int
    seconds: int = 120
    skewed: bool = False
    syntax: str = "nq"

    @property
    def elements(self) -> int:
        return self.rate * self.seconds

    @property
    def end(self) -> int:
        return START + self.seconds * SECOND


@dataclass(frozen=True)
class DataFile:
    path: Path
    triples: int  # Without the elements' times.
    term_bytes: int  # The text of the distinct terms; only counted for static data.


class DataFolder:
    def __init__(self, folder: Path, generator: Path) -> None:
        self._folder = folder
        self._generator = generator
        self._version = hashlib.sha256(generator.read_bytes()).hexdigest()

    def stream(self, stream: Stream) -> DataFile:
        spread = "skewed" if stream.skewed else "even"
        return self._file([stream.name, str(stream.rate), str(stream.seconds), spread], stream.syntax)

    def town_map(self, rate: int) -> DataFile:
        """The static data for streams of this rate."""
        return self._file(["map", str(rate)], "nt")

    def assets(self, count: int) -> DataFile:
        return self._file(["assets", str(count)], "nt")

    def _file(self, arguments: list[str], extension: str) -> DataFile:
        path = self._folder / f"{'-'.join(arguments)}.{extension}"
        receipt = path.with_name(f"{path.name}.receipt")  # Exists only beside a whole file.
        maker = f"{self._version} {SEED}\n"
        if not (path.exists() and receipt.exists() and receipt.read_text().startswith(maker)):
            receipt.unlink(missing_ok=True)
            receipt.write_text(maker + self._generate(path, arguments))
        size = json.loads(receipt.read_text().removeprefix(maker))
        return DataFile(path, size["triples"], size.get("termBytes", 0))

    def _generate(self, path: Path, arguments: list[str]) -> str:
        print(f"Generating {path.name}", file=sys.stderr)
        self._folder.mkdir(parents=True, exist_ok=True)
        size = subprocess.check_output([str(self._generator), str(path), str(SEED), *arguments], text=True)
        with path.open("rb") as file:
            os.fsync(file)  # Or the disk would be busy during the next measure.
        return size
