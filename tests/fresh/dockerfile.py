"""Carries out a Dockerfile in roots. It knows only the forms that the project's own uses, and refuses others."""

import json
import re
import shlex
import shutil
from dataclasses import dataclass, field
from pathlib import Path

from roots import Failure, Root, require


@dataclass
class Stage:
    root: Root
    commands: dict[str, list[str]] = field(default_factory=dict)  # ENTRYPOINT, CMD and HEALTHCHECK
    arguments: dict[str, str] = field(default_factory=dict)
    volume: str = ""


def instructions_of(dockerfile: Path) -> list[list[str]]:
    lines = dockerfile.read_text().replace("\\\n", "").splitlines()
    return [line.split(maxsplit=1) for line in lines if line and not line.startswith("#")]


def copy(source: Path, root: Root, target: str, ignored: list[str]) -> None:
    if source.is_dir():
        left_out = {path.name for pattern in ignored for path in source.glob(pattern)}
        shutil.copytree(source, root / target, symlinks=True, dirs_exist_ok=True,
                        ignore=lambda folder, _: left_out if Path(folder) == source else set())
    else:
        require(target.endswith("/"), "a file is copied into a folder")
        (root / target).mkdir(parents=True, exist_ok=True)
        shutil.copy(source, root / target)


def build(dockerfile: Path, context: Path, base: Root) -> Stage:
    """Returns the last stage. The base root's variables serve as build arguments."""
    ignored = Path(f"{dockerfile}.dockerignore").read_text().split()
    stages: dict[str, Stage] = {}
    for keyword, rest in instructions_of(dockerfile):
        words = rest.split()
        if keyword == "FROM":
            require(words[0] == "debian:12-slim", "each stage starts from Debian 12")
            name = words[2] if len(words) == 3 else "final"
            stage = stages[name] = Stage(base.copy(f"docker-{name}"))
            stage.root.variables.pop("CMAKE_FLAGS", None)
        elif keyword == "RUN":
            stage.root.run(["sh", "-c", rest], stage.arguments)
        elif keyword == "COPY" and len(words) == 3 and words[0].startswith("--from="):
            copy(stages[words[0].removeprefix("--from=")].root / words[1], stage.root, words[2], [])
        elif keyword == "COPY" and len(words) == 2:
            copy(context / words[0], stage.root, words[1], ignored)
        elif keyword == "WORKDIR":
            (stage.root / rest).mkdir(parents=True, exist_ok=True)
            stage.root.folder = rest
        elif keyword == "ARG":
            stage.arguments[rest] = base.variables.get(rest, "")
        elif keyword == "ENV":
            stage.root.variables.update(pair.partition("=")[::2] for pair in shlex.split(rest))
        elif keyword == "USER":
            stage.root.user = rest
        elif keyword == "VOLUME":
            stage.volume = rest
        elif keyword in ("ENTRYPOINT", "CMD", "HEALTHCHECK"):
            stage.commands[keyword] = json.loads(re.sub(r"^[^[]*", "", rest))
        elif keyword != "EXPOSE":
            raise Failure(f"{dockerfile}: cannot carry out {keyword} {rest}")
    return stage
