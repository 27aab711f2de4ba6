"""Debian's mosquitto on loopback, with its own clients."""

import getpass
import os
import shutil
import signal
import subprocess

from conftest import TIMEOUT
from connector_support import free_port
from server_support import eventually

PROGRAM = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")


class Broker:
    """Anyone may use `port`. `guarded` holds the lines that configure a second listener, on `guarded_port`."""

    def __init__(self, folder, general="", guarded=None):
        self.folder, self.port, self.guarded_port = folder, free_port(), free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        second = f"listener {self.guarded_port} 127.0.0.1\n{guarded}\n" if guarded else ""
        (folder / "mosquitto.conf").write_text(
            f"per_listener_settings true\nuser {getpass.getuser()}\nlog_type all\npersistence true\n"
            f"persistence_location {folder}/\nmax_queued_messages 0\n{general}\n"
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\n{second}")
        self.start()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.kill()

    def start(self):
        with (self.folder / "mosquitto.log").open("w") as log:
            self.process = subprocess.Popen([PROGRAM, "-c", self.folder / "mosquitto.conf"], stderr=log)
        eventually(lambda: " running" in self.log() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()

    def log(self):
        return (self.folder / "mosquitto.log").read_text()

    def kill(self):
        self.process.kill()
        self.process.wait(TIMEOUT)

    def save(self):
        """Has it write its sessions and queues, as it does by itself now and then."""
        file = self.folder / "mosquitto.db"
        file.unlink(missing_ok=True)
        self.process.send_signal(signal.SIGUSR1)
        eventually(file.exists)

    def client(self, program, topic, *flags):
        return [program, "-h", "127.0.0.1", "-p", str(self.port), "-q", "1", "-t", topic, *flags]

    def publish(self, topic, *messages, flags=()):
        how = ["-l"] if len(messages) > 1 else ["-s"]
        subprocess.run(self.client("mosquitto_pub", topic, *how, *flags), input="\n".join(messages), text=True,
                       check=True, timeout=TIMEOUT)

    def subscribe(self, topic):
        """Opens a session that keeps the topic's messages for `take`."""
        subprocess.run(self.client("mosquitto_sub", topic, "-c", "-i", "reader", "-E"), check=True, timeout=TIMEOUT)

    def take(self, topic, count):
        command = self.client("mosquitto_sub", topic, "-c", "-i", "reader", "-C", str(count))
        return subprocess.check_output(command, text=True, timeout=TIMEOUT).splitlines()
