"""Keeps a server busy, and fails if its memory, descriptors or data folder grow."""

import argparse
import asyncio
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

from clients import TIMEOUT, Clients, SoakError
from gauges import Sample, judge, measure
from traffic import Traffic

SAMPLES = 240

# Small enough for all that the server retains to be full within two minutes.
SETTINGS = ["--stream-retention", "10s", "--retained-stream-size", "2MiB", "--retained-reports", "60",
            "--retained-reports-size", "256KiB", "--idempotency-keys", "100", "--subscriber-timeout", "5s",
            "--keep-alive-interval", "1s", "--log-level", "error"]


async def observe(clients: Clients, pid: int, data: Path, seconds: float) -> list[Sample]:
    traffic = Traffic(clients)
    await traffic.prepare()
    samples = []
    async with asyncio.TaskGroup() as tasks:
        load = tasks.create_task(traffic.run())
        for quarter in range(1, 5):
            before = await traffic.reports()
            for _ in range(SAMPLES // 4):
                await asyncio.sleep(seconds / SAMPLES)
                samples.append(measure(pid, data))
            print(f"quarter {quarter} of 4 is over", file=sys.stderr)
        # A server that has stopped working would be flat too.
        if silent := [name for name, count in (await traffic.reports()).items() if count == before[name]]:
            raise SoakError(f"no report in the last quarter from {', '.join(silent)}")
        load.cancel()
    return samples


def soak(program: str, folder: Path, seconds: float) -> list[str]:
    """Prints the figures, and returns the faults."""
    data, log = folder / "data", folder / "log"
    command = [program, "serve", "--listen", "127.0.0.1:0", "--data", str(data), *SETTINGS]
    faults: list[str] = []
    with log.open("wb") as file, subprocess.Popen(command, stdout=subprocess.PIPE, stderr=file, text=True) as server:
        try:
            assert server.stdout
            port = urlsplit(server.stdout.readline().removeprefix("listening on ").strip()).port
            if port:
                clients = Clients("127.0.0.1", port)
                table, grown = judge(asyncio.run(observe(clients, server.pid, data, seconds)))
                print(table, ", ".join(f"{n:,} {what}" for what, n in sorted(clients.counts.items())), sep="\n")
                faults += [f"grown: {name}" for name in grown]
            server.terminate()
            if server.wait(TIMEOUT) != 0:
                faults.append(f"the server's exit code is {server.returncode}")
        finally:
            server.kill()
            print(log.read_text(), end="", file=sys.stderr)
    return faults + (["the server logged errors"] if log.stat().st_size else [])


def cpu_seconds(who: int) -> float:
    usage = resource.getrusage(who)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("minutes", nargs="?", type=float, default=20)
    arguments = parser.parse_args()
    if not arguments.minutes >= 1:
        parser.error("a soak takes at least one minute")
    before = cpu_seconds(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory(prefix="weir-soak-") as folder:
        faults = soak(arguments.program, Path(folder), arguments.minutes * 60)
    print(f"CPU: {cpu_seconds(resource.RUSAGE_CHILDREN) - before:.1f} s for the server, "
          f"{cpu_seconds(resource.RUSAGE_SELF):.1f} s for the clients")
    print("FAILED; " + "; ".join(faults) if faults else "flat")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
