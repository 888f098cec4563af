"""Times whole processes side by side."""

import os
import random
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

Word = str | Path


@dataclass(frozen=True)
class Command:
    words: Sequence[Word]
    cwd: Path | None = None
    env: Mapping[str, str] = field(default_factory=dict)
    # A validator exits with 1 when it has findings.
    statuses: tuple[int, ...] = (0,)
    # Runs before each timing, to undo what the last one left.
    prepare: Callable[[], object] | None = None


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


def run(command: Command) -> Cost:
    """The wall time, and the peak memory of the largest process in the tree."""
    if command.prepare:
        command.prepare()
    start = time.perf_counter()
    process = subprocess.Popen(
        command.words,
        cwd=command.cwd,
        env={**os.environ, **command.env},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    errors = process.stderr.read() if process.stderr else b""
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in command.statuses:
        words = " ".join(map(str, command.words))
        raise SystemExit(f"{words} exited with {process.returncode}:\n{errors.decode(errors='replace')[-3000:]}")
    return Cost(seconds, usage.ru_maxrss * 1024)


def side_by_side(rounds: int, *commands: Command) -> list[Cost]:
    """Each command's median time and median peak. They take turns, so that all meet the same machine.

    The order changes from round to round, because a run is slower after one that has left a core or memory idle.
    """
    costs: list[list[Cost]] = [[] for _ in commands]
    shuffler = random.Random(0)
    for _ in range(rounds):
        for command, own in shuffler.sample(list(zip(commands, costs)), len(commands)):
            own.append(run(command))
    return [
        Cost(statistics.median(cost.seconds for cost in own), statistics.median_high(cost.peak_bytes for cost in own))
        for own in costs
    ]
