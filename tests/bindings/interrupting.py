"""Presses Ctrl-C in a program, once it shows kt's progress."""

import select
import signal
import subprocess


def output_after_interrupt(command):
    # A shell's background job ignores SIGINT, and so would the child.
    command = ["env", "--default-signal=INT", *command]
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    try:
        assert select.select([child.stderr], [], [], 60)[0], "it shows no progress"
        assert child.stderr.read(4) == b"\rkt:"
        child.send_signal(signal.SIGINT)
        return child.communicate(timeout=60)[0].decode()
    finally:
        child.kill()
