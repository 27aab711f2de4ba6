"""`cmake --install`, the manual page, the embedding example and the Debian packages, from the build folder."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from command_line import EXAMPLES, ROOT, TIMEOUT


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=5 * TIMEOUT, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def cached(build, name):
    return re.search(rf"^{name}:\w+=(.*)", (build / "CMakeCache.txt").read_text(), re.MULTILINE)[1]


@pytest.fixture(scope="module")
def build(weir):
    return Path(weir).parent


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    """An installed copy that has been moved, so that no path in it can be absolute."""
    folder = tmp_path_factory.mktemp("installed")
    output_of("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def helps(weir):
    commands = re.findall(r"^  (\w+)  ", output_of(weir, "--help").split("Subcommands:")[1], re.MULTILINE)
    assert {"serve", "run", "health"} <= set(commands)
    return {command: output_of(weir, command, "--help") for command in commands}


def test_each_command_has_examples(helps):
    for command, text in helps.items():
        assert f"weir {command}" in text.partition("\nExamples:\n")[2], command


def test_the_manual_page_says_all_that_help_says(prefix, helps):
    page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=300n"], capture_output=True, check=True,
                          input=subprocess.check_output(["zcat", prefix / "share/man/man1/weir.1.gz"]))
    assert page.stderr == b""
    words = " ".join(page.stdout.decode().split())
    for command, text in helps.items():
        assert " ".join(["WEIR", command.upper(), *text.replace("Usage: ", "").split()]) in words


def test_the_installed_manual_has_what_it_links_to(prefix):
    manual = prefix / "share/doc/weir"
    links = [(page, link) for page in manual.rglob("*.md")
             for link in re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", page.read_text()) if "../tests/" not in link]
    assert len(links) > 50
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_example_builds_against_the_installed_engine(build, prefix, tmp_path):
    assert [path.name for path in (prefix / "include").rglob("*.*")] == ["weir.hpp"]
    examples = prefix / "share/doc/weir/examples"
    sanitizers = cached(build, "WEIR_SANITIZE")
    flags = "-Wall -Wextra -Werror" + (f" -fsanitize={sanitizers}" if sanitizers else "")
    output_of("cmake", "-S", examples / "embed", "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
              f"-DCMAKE_CXX_COMPILER={cached(build, 'CMAKE_CXX_COMPILER')}", f"-DCMAKE_CXX_FLAGS={flags}")
    output_of("cmake", "--build", tmp_path)
    shown = re.search(r"```text\n(.*?)```", (ROOT / "docs/embedding.md").read_text(), re.DOTALL)[1]
    assert output_of(tmp_path / "flood", EXAMPLES) == shown


@pytest.fixture(scope="module")
def package(build, tmp_path_factory):
    """The package weir, unpacked."""
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("this is not Debian")
    folder = tmp_path_factory.mktemp("packages")
    output_of("cpack", "-G", "DEB", "--config", build / "CPackConfig.cmake", "-B", folder,
              "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=none")
    assert sorted(file.name.split("_")[0] for file in folder.glob("*.deb")) == ["libweir-dev", "weir"]
    output_of("dpkg-deb", "--raw-extract", next(folder.glob("weir_*.deb")), folder / "files")
    return folder / "files"


def test_the_package_declares_what_it_needs(package):
    depends = re.search(r"^Depends: (.*)", (package / "DEBIAN/control").read_text(), re.MULTILINE)[1]
    libraries = output_of(ROOT / "docker/runtime-packages", package / "usr/bin/weir").split()
    assert "libc6" in libraries
    assert [name for name in ("adduser", "ca-certificates", *libraries) if name not in depends] == []
    in_etc = [f"/{file.relative_to(package)}" for file in (package / "etc").rglob("*") if file.is_file()]
    assert (package / "DEBIAN/conffiles").read_text().split() == in_etc == ["/etc/weir/weir.toml"]
    assert all(os.access(package / "DEBIAN" / script, os.X_OK) for script in ("postinst", "prerm", "postrm"))
    assert not list(package.rglob("*.a"))


def test_the_service_has_the_default_settings_and_its_own_folder(package):
    def settings(file):
        return {line for line in file.read_text().splitlines() if not line.startswith("#")}

    packaged, default = settings(package / "etc/weir/weir.toml"), settings(ROOT / "config/weir.toml")
    assert packaged ^ default == {'data = "/var/lib/weir"', 'data = "./weir-data"'}
    assert "\nStateDirectory=weir\n" in (package / "lib/systemd/system/weir.service").read_text()
