"""Tries the last commit in fresh Debian 12 roots. CMAKE_FLAGS goes to the builds, and the host's ccache is shared."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

import dockerfile
from roots import Failure, Root, bootstrap, on_host, require

PROJECT = Path(__file__).resolve().parents[2]
DEFAULT_URL = "http://127.0.0.1:8175"
INSTALL = "DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends"
MANUAL = "/usr/share/doc/weir"


def clone(target: Path) -> Path:
    on_host("git", "-c", "advice.detachedHead=false", "clone", "--quiet", PROJECT.as_uri(), target)
    return target


def run_readme_example(root: Root, url: str) -> None:
    blocks = re.findall(r"^```\w+\n(.*?)^```", (root / "README.md").read_text(), re.MULTILINE | re.DOTALL)
    commands = next(block for block in blocks if "curl" in block).replace(DEFAULT_URL, url)
    shown = re.findall(r"data: (.+)", next(block for block in blocks if "data: " in block))
    require(url in commands and shown, "the README has its example")
    # The subscriber stays in the background, and ends with the shell.
    waiting = f"for try in $(seq 100); do grep -qF '{shown[-1]}' /tmp/example && break; sleep 0.1; done"
    output = root.output_of(["bash", "-ec", f"{{\n{commands}}} >/tmp/example\n{waiting}\ncat /tmp/example"])
    require(re.findall(r"data: (.+)", output) == shown, f"the README's example prints {shown}, not {output}")


class Checks:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.base = bootstrap(folder / "base")

    def root_with_clone(self, name: str) -> Root:
        root = self.base.copy(name)
        root.folder = "/weir"
        clone(root / ".")
        return root

    @cached_property
    def builder(self) -> Root:
        return self.root_with_clone("serve")

    def docker(self) -> None:
        context = clone(self.folder / "context")
        image = dockerfile.build(context / "docker/Dockerfile", context, self.base)
        root, health = image.root, image.commands["HEALTHCHECK"]
        start = image.commands["ENTRYPOINT"] + image.commands["CMD"]
        require(root.output_of("id -un") == "weir\n", "the image's user is weir")
        require(root.status_of("command -v g++ || command -v node || command -v curl") != 0, "the image has no tools")
        (root / "/tmp/one.trig").write_bytes((context / "examples/gauges.trig").read_bytes())
        root.run("openssl req -x509 -newkey ed25519 -nodes -subj /CN=weir.example.org -keyout /tmp/key -out /tmp/chain")
        token = {"WEIR_FEED_TOKENS": "0123456789abcdef", "WEIR_TOKEN": "0123456789abcdef"}
        replay = ["weir", "replay", "/tmp/one.trig", f"{DEFAULT_URL}/streams/gauges", "--speed", "max"]
        moved = {"WEIR_LISTEN": "0.0.0.0:9443", "WEIR_TLS_CERTIFICATE": "/tmp/chain", "WEIR_TLS_KEY": "/tmp/key"}
        with root.own_network():
            require(root.status_of(health) == 1, "the health check fails without a server")
            with root.serving(start, token):
                root.run(health)
                root.run(replay, token)
            require((root / image.volume / "admin-token.sha256").exists(), "the data is in the volume")
            with root.serving(start, token):
                require(root.status_of(replay, token) == 1, "the stream is kept, so the same elements are late")
            with root.serving(start, moved) as url:
                require(url == "https://0.0.0.0:9443", "the variables set the address and TLS")
                root.run(health, moved)

    def serve(self) -> None:
        # It installs packages, so it has the host's network, where the default port may be taken.
        with self.builder.serving(["scripts/serve"], {"WEIR_LISTEN": "127.0.0.1:0"}) as url:
            run_readme_example(self.builder, url)
            self.builder.run(f"curl -sSf -o /dev/null {url}/ -o /dev/null {url}/console.js")

    def test(self) -> None:
        root = self.root_with_clone("test")
        root.run(["scripts/test"])
        root.run("node --version")

    def package(self) -> None:
        self.builder.run(["scripts/package"])
        root = self.base.copy("package")
        shutil.copytree(self.builder / "build/packages", root / "/packages")
        root.run(f"apt-get update -qq; {INSTALL} /packages/weir_*.deb >/dev/null; weir --version")
        enabled = root / "/etc/systemd/system/multi-user.target.wants/weir.service"
        require(enabled.is_symlink(), "the service is enabled")
        root.run(f"{INSTALL} curl >/dev/null")
        self.serve_as_the_unit_does(root)

        root.run(f"echo '# kept' >>/etc/weir/weir.toml; rm /{enabled.relative_to(root.path)}")
        root.run(f"{INSTALL} --reinstall /packages/weir_*.deb; grep -q '# kept' /etc/weir/weir.toml")
        require(not enabled.is_symlink(), "an upgrade leaves a disabled service disabled")

        root.run(f"{INSTALL} /packages/libweir-dev_*.deb g++ cmake make systemd man-db >/dev/null")
        root.run("systemd-analyze verify weir.service")
        root.run("systemd-analyze security --offline=true --threshold=20 weir.service >/tmp/score; tail -1 /tmp/score")
        root.run(f"cd {MANUAL}; cmake -S examples/embed -B /tmp/embed; make -sC /tmp/embed; /tmp/embed/flood examples")

        data = sorted((root / "/var/lib/weir").iterdir())
        root.run("apt-get purge -y -qq weir libweir-dev")
        require(data and sorted((root / "/var/lib/weir").iterdir()) == data, "a purge leaves the data")
        require(not (root / "/etc/weir").exists(), "a purge removes the settings")

    @staticmethod
    def serve_as_the_unit_does(root: Root) -> None:
        unit = dict(re.findall(r"^(\w+)=(.*)", (root / "/lib/systemd/system/weir.service").read_text(), re.MULTILINE))
        with root.own_network():
            service = Root(root.path, root.variables, folder=unit["WorkingDirectory"], network=root.network,
                           user=f"{unit['User']}:{unit['Group']}")
            visitor = Root(root.path, root.variables, folder=MANUAL, network=root.network, user="nobody:nogroup")
            with service.serving(unit["ExecStart"].split()) as url:
                require(url == DEFAULT_URL, "the service listens where the README says")
                run_readme_example(visitor, url)
            require(visitor.status_of("ls /etc/weir || ls /var/lib/weir") != 0, "others can read no secrets or data")


CHECKS: dict[str, Callable[[Checks], None]] = {
    "docker": Checks.docker, "serve": Checks.serve, "package": Checks.package, "test": Checks.test}


def outcome_of(name: str, checks: Checks) -> str:
    start = time.monotonic()
    try:
        CHECKS[name](checks)
    except (Failure, subprocess.SubprocessError) as error:
        return f"FAILED: {error}"
    return f"passed in {time.monotonic() - start:.0f} s"


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/check-fresh", description=__doc__)
    parser.add_argument("checks", nargs="*", metavar="CHECK", help=f"{', '.join(CHECKS)}; by default all")
    parser.add_argument("--keep", action="store_true", help="leave the roots, to look into them")
    flags = parser.parse_args()
    if unknown := set(flags.checks) - set(CHECKS):
        parser.error(f"there is no check {unknown.pop()}; choose from {', '.join(CHECKS)}")
    if os.geteuid() != 0:
        parser.error("only root can make and enter the roots")
    os.umask(0o022)
    folder = Path(tempfile.mkdtemp(prefix="weir-fresh-"))
    try:
        checks = Checks(folder)
        outcomes = {name: outcome_of(name, checks) for name in CHECKS if name in (flags.checks or CHECKS)}
    except (Failure, subprocess.SubprocessError) as error:
        outcomes = {"the base root": f"FAILED: {error}"}
    finally:
        if flags.keep or str(folder) in Path("/proc/self/mountinfo").read_text():
            print(f"The roots are left in {folder}")
        else:
            on_host("rm", "-rf", "--one-file-system", folder)
    for name, outcome in outcomes.items():
        print(f"{name}: {outcome}")
    return int(any(outcome.startswith("FAILED") for outcome in outcomes.values()))


if __name__ == "__main__":
    sys.exit(main())
