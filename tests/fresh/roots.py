"""Debian roots in a folder. Each command has mounts and processes of its own, so none outlives it."""

import os
import shlex
import shutil
import signal
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

SUITE = "bookworm"
PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
PROXIES = ("http_proxy", "https_proxy", "no_proxy", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY")
LOCALE = ("LANG", "LC_ALL", "LC_CTYPE", "LC_MESSAGES")  # They are part of ccache's keys.

Command = str | Sequence[str]


class Failure(Exception):
    pass


def require(condition: object, expectation: str) -> None:
    if not condition:
        raise Failure(f"expected that {expectation}")


def on_host(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True)


def debian_sources() -> list[list[str]]:
    """The host's own mirrors of the suite and of its updates, as pairs of URL and name. MIRROR stands in for all."""
    if mirror := os.environ.get("MIRROR"):
        return [[mirror, SUITE]]
    listed = on_host("apt-get", "indextargets", "--format", "$(REPO_URI) $(CODENAME)", "Origin: Debian")
    known = [line.split() for line in sorted(set(listed.splitlines()))]
    sources = [source for name in (SUITE, f"{SUITE}-updates", f"{SUITE}-security") for source in known
               if source[-1] == name]
    if not sources or sources[0][1] != SUITE:
        raise Failure(f"apt knows no mirror of {SUITE}; run apt-get update, or name one in MIRROR")
    return sources


@dataclass
class Root:
    path: Path
    variables: dict[str, str]
    shared: dict[str, Path] = field(default_factory=dict)  # Folders of the host, by their place in the root.
    folder: str = "/"
    user: str = "0:0"
    network: int | None = None  # The process whose network it has, instead of the host's.

    def __truediv__(self, inside: str) -> Path:
        return self.path / os.path.normpath(os.path.join(self.folder, inside)).lstrip("/")

    def write(self, inside: str, text: str, mode: int = 0o644) -> None:
        (self / inside).write_text(text)
        (self / inside).chmod(mode)

    def copy(self, name: str) -> "Root":
        on_host("cp", "-a", self.path, self.path.with_name(name))
        return Root(self.path.with_name(name), dict(self.variables), dict(self.shared))

    def command_line(self, command: Command, variables: Mapping[str, str] | None = None) -> list[str]:
        mounts: list[list[str | Path]] = [
            ["--bind", self.path, self.path], ["-t", "proc", "proc", self / "/proc"],
            ["-t", "tmpfs", "shm", self / "/dev/shm"], ["-t", "devpts", "-o", "ptmxmode=666", "pts", self / "/dev/pts"]]
        for inside, outside in self.shared.items():
            mounts.append(["--bind", outside, self / inside])
        prepare = " && ".join(shlex.join(["mount", "--mkdir", *map(str, mount)]) for mount in mounts)
        settings = [f"{name}={value}" for name, value in {**self.variables, **(variables or {})}.items()]
        return [*([] if self.network is None else ["nsenter", f"--net=/proc/{self.network}/ns/net"]),
                "unshare", "--mount", "--pid", "--kill-child", "sh", "-c", f'{prepare} && exec "$@"', "sh",
                "chroot", f"--userspec={self.user}", str(self.path), "env", "-i", f"--chdir={self.folder}", *settings,
                *(["sh", "-ec", command] if isinstance(command, str) else command)]

    def status_of(self, command: Command, variables: Mapping[str, str] | None = None) -> int:
        print(f"[{self.path.name}] {command if isinstance(command, str) else shlex.join(command)}", flush=True)
        return subprocess.run(self.command_line(command, variables), stdin=subprocess.DEVNULL).returncode

    def run(self, command: Command, variables: Mapping[str, str] | None = None) -> None:
        require(self.status_of(command, variables) == 0, f"this succeeds: {command}")

    def output_of(self, command: Command) -> str:
        return subprocess.check_output(self.command_line(command), stdin=subprocess.DEVNULL, text=True)

    @contextmanager
    def own_network(self) -> Iterator[None]:
        """Gives the commands a loopback that only they can reach, and nothing else."""
        with subprocess.Popen(["unshare", "--net", "sh", "-ec", "ip link set lo up; echo; exec cat"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
            require(holder.stdout and holder.stdout.readline(), "a network namespace can be made")
            self.network = holder.pid
            try:
                yield
            finally:
                self.network = None

    @contextmanager
    def serving(self, command: Command, variables: Mapping[str, str] | None = None) -> Iterator[str]:
        """Runs a server as process 1, and gives its URL. At the end SIGTERM must stop it with exit code 0."""
        with subprocess.Popen(self.command_line(command, variables), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              text=True) as server:
            try:
                line = server.stdout.readline() if server.stdout else ""
                require(line.startswith("listening on "), f"the server starts: {command}")
                yield line.split()[-1]
                signal_child(server, signal.SIGTERM)
                require(server.wait(10) == 0, "the server stops cleanly within Docker's ten seconds")
            finally:
                # A process that has changed its user no longer dies with its parent.
                signal_child(server, signal.SIGKILL)


def signal_child(parent: "subprocess.Popen[str]", number: int) -> None:
    if parent.poll() is None:
        for child in Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split():
            os.kill(int(child), number)


def bootstrap(path: Path) -> Root:
    """A minimal root that reaches apt's and npm's registries as the host does, and in which no service starts."""
    sources = debian_sources()
    subprocess.run(["unshare", "--mount", "--pid", "--kill-child", "--mount-proc", "debootstrap", "--variant=minbase",
                    SUITE, str(path), sources[0][0]], check=True, stdout=subprocess.DEVNULL)
    passed = {name: value for name, value in os.environ.items() if name in (*PROXIES, *LOCALE, "CMAKE_FLAGS")}
    root = Root(path, {"PATH": PATH, "HOME": "/root", **passed})
    root.write("/etc/apt/sources.list", "".join(f"deb {url} {name} main\n" for url, name in sources))
    network = on_host("apt-config", "dump", "--no-empty", "Acquire::http", "Acquire::https", "Acquire::Check-Date",
                      "Acquire::Check-Valid-Until")
    root.write("/etc/apt/apt.conf.d/host", network + 'Acquire::Languages "none";\nDpkg::Use-Pty "false";\n')
    root.write("/etc/dpkg/dpkg.cfg.d/no-sync", "force-unsafe-io\n")
    root.write("/usr/sbin/policy-rc.d", "#!/bin/sh\nexit 101\n", 0o755)
    root.write("/etc/hosts", Path("/etc/hosts").read_text())
    if shutil.which("npm"):
        root.variables["npm_config_registry"] = on_host("npm", "config", "get", "registry").strip()
    if authorities := os.environ.get("NODE_EXTRA_CA_CERTS"):
        root.write("/etc/host-authorities.pem", Path(authorities).read_text())
        root.variables["NODE_EXTRA_CA_CERTS"] = "/etc/host-authorities.pem"
    if shutil.which("ccache") and (cache := Path(on_host("ccache", "--get-config", "cache_dir").strip())).is_dir():
        root.shared["/var/cache/ccache"] = cache
        root.variables["CCACHE_DIR"] = "/var/cache/ccache"
        root.variables["CCACHE_MAXSIZE"] = on_host("ccache", "--get-config", "max_size").strip()
    root.run("apt-get clean")
    return root
