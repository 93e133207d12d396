"""Times rivals in turns. The time is CPU time, so other work on the machine matters little."""

import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import TypeAlias

Command: TypeAlias = list[object]

# A child's peak memory starts from its parent's, so a bare Python in between keeps ours out of it.
_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // (1 << 20 if sys.platform == "darwin" else 1024))
"""


def _pin_to_one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=_pin_to_one_core
    )
    if done.returncode not in (0, 1) or b"Traceback" in done.stderr:
        sys.exit(f"{command} failed:\n{done.stderr.decode()[-2000:]}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def race(commands: list[Command], rounds: int) -> list[float]:
    """The best time of each command."""
    return [min(times) for times in zip(*([seconds(c) for c in commands] for _ in range(rounds)), strict=True)]


def race_calls(calls: Sequence[Callable[[str], object]], inputs: list[str], batch: int) -> list[float]:
    """The median time of each call for one input. No call gets an input twice."""
    times: list[list[float]] = [[] for _ in calls]
    for first in range(0, len(inputs) - batch + 1, batch):
        for call, taken in zip(calls, times, strict=True):
            start = time.process_time()
            for text in inputs[first : first + batch]:
                call(text)
            taken.append((time.process_time() - start) / batch)
    return list(map(statistics.median, times))


def peak_megabytes(command: Command) -> int:
    return int(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, *map(str, command)]))


def report(name: str, detail: str, ratio: float, *, least: float | None = None, most: float | None = None) -> None:
    is_met = (least is None or ratio >= least) and (most is None or ratio <= most)
    bound = f"at least {least}" if least else f"at most {most}" if most else ""
    verdict = f"{bound:13} {'met' if is_met else 'MISSED'}" if bound else ""
    print(f"{name:46} {detail:50} {ratio:6.2f}  {verdict}", flush=True)
