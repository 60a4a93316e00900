"""A class on one server, on loopback: `python -m benchmarks.classroom`. It takes 25 minutes.

Each viewer has a problem of their own, and changes its N about every five seconds for a minute.
Memory is read from /proc, so this runs on Linux.
"""

import asyncio
import random
import re
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import run, show
from benchmarks.serving import Server, serving
from benchmarks.viewer import Viewer, connection

SECONDS, PAUSE, CLASS = 60, 5.0, 30
TURNS = 3  # The machine's speed drifts, so one viewer and the class take turns.
PAGES = ("", "factors", "residual")
HEADER = [
    "Viewers",
    "Changes",
    "Median, ms",
    "95th percentile, ms",
    "Longest, ms",
    "95th against one viewer’s",
]
# Each has a page, a query, and the field that is counted down from a first value.
Large = tuple[str, str, str, int]
LARGE_SOLVE = "residual", "matrix=dominant&p=2&q=2&arithmetic=float64", "n", 10**6
LARGE_MAP = "stability", "matrix=dominant&p=4&q=1&arithmetic=float64", "n", 2000
LARGE_LAW = "stability", "matrix=dominant&p=2&q=2&arithmetic=float64&law=n", "seed", 2000


async def student(url: str, seed: int, pages: tuple[str, ...]) -> list[float]:
    draws, times = random.Random(seed), []
    async with connection(url) as socket:
        await asyncio.sleep(draws.uniform(0, PAUSE))
        viewer = Viewer(socket, pages[seed % len(pages)], f"seed={seed}")
        await viewer.rerun()
        n, end = 8, time.monotonic() + SECONDS
        while time.monotonic() < end:
            await asyncio.sleep(draws.uniform(0.5, 1.5) * PAUSE)
            n = draws.choice([size for size in range(6, 13) if size != n])
            times.append(await viewer.rerun(n=n))
            assert not viewer.errors, viewer.errors
            assert (viewer.options["seed"], viewer.options["n"]) == (str(seed), str(n))
    return times


async def heavy(url: str, page: str, query: str, field: str, value: int) -> None:
    """One viewer who asks for large work without a pause."""
    async with connection(url) as socket:
        viewer = Viewer(socket, page, f"{query}&{field}={value}")
        end = time.monotonic() + SECONDS + PAUSE
        await viewer.rerun()
        while time.monotonic() < end:
            value -= 1
            await viewer.rerun(**{field: value})
            assert not viewer.errors, viewer.errors


async def alone(url: str, pages: tuple[str, ...]) -> list[float]:
    """The same visits, one at a time. Nobody is waiting, so the pauses are short."""
    times = []
    for seed, page in enumerate(pages * 4):
        async with connection(url) as socket:
            viewer = Viewer(socket, page, f"seed={seed}")
            await viewer.rerun()
            for n in (6, 7, 9, 10, 11, 12, 8):
                await asyncio.sleep(0.2)
                times.append(await viewer.rerun(n=n))
    return times


async def together(
    url: str, pages: tuple[str, ...], large: Large | None = None, size: int = CLASS
) -> list[float]:
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(student(url, seed, pages)) for seed in range(size)]
        if large:
            group.create_task(heavy(url, *large))
    return [seconds for task in tasks for seconds in task.result()]


def megabytes(server: Server) -> str:
    status = Path(f"/proc/{server.pid}/status").read_text()
    return f"{int(re.findall(r'VmRSS:.(.*) kB', status)[0]) / 1000:.0f}"


def figures(times: list[float], base: list[float]) -> list[str]:
    middle, high, longest = 1000 * np.percentile(times, (50, 95, 100))
    ratio = high / (1000 * np.percentile(base, 95))
    return [str(len(times)), *(f"{ms:.0f}" for ms in (middle, high, longest)), f"{ratio:.1f}"]


def load() -> None:
    def rows() -> Iterator[list[str]]:
        lab = (*PAGES, "stability")
        asyncio.run(alone(server.url, lab))  # imports, and first calls
        for name, pages in (("", PAGES), (", a quarter of the time in the lab", lab)):
            base, times = list[float](), list[float]()
            for _ in range(TURNS):
                base += asyncio.run(alone(server.url, pages))
                times += asyncio.run(together(server.url, pages))
            yield [f"One viewer{name}", *figures(base, base)]
            yield [f"{CLASS} viewers{name}", *figures(times, base)]
            if pages != PAGES:
                continue
            works = {"10⁶-row solves": LARGE_SOLVE, "large maps": LARGE_MAP, "new laws": LARGE_LAW}
            for work, large in works.items():
                times = asyncio.run(together(server.url, pages, large))
                yield [f"{CLASS} viewers, and one who repeats {work}", *figures(times, base)]

    with serving() as server:
        show("A class", HEADER, rows())


def hall() -> None:
    """Fill one server until its viewers wait, which tells how many a lecture hall needs."""

    def rows() -> Iterator[list[str]]:
        pages = (*PAGES, "stability")
        asyncio.run(alone(server.url, pages))  # imports, and first calls
        base = asyncio.run(alone(server.url, pages))
        yield ["1", *figures(base, base), megabytes(server)]
        for size in (30, 50, 75, 100):
            times = asyncio.run(together(server.url, pages, size=size))
            yield [str(size), *figures(times, base), megabytes(server)]

    with serving() as server:
        show("A lecture hall, a quarter of it in the lab", [*HEADER, "Memory, MB"], rows())


def memory() -> None:
    def rows() -> Iterator[list[str]]:
        for done in range(1, 7):
            asyncio.run(together(server.url, (*PAGES, "stability")))
            yield [str(done), megabytes(server)]

    with serving() as server:
        show(f"Classes of {CLASS}, one after another", ["Classes so far", "Memory, MB"], rows())


def large_memory() -> None:
    """Large arrays caught in reference cycles would pile up, since no run ends in a collection."""

    async def solves() -> list[list[str]]:
        (page, query, _, n), rows = LARGE_SOLVE, []
        async with connection(server.url) as socket:
            viewer = Viewer(socket, page, f"{query}&n={n}")
            await viewer.rerun()
            for done in range(1, 61):
                await viewer.rerun(n=n - done)
                assert not viewer.errors, viewer.errors
                if done % 10 == 0:
                    rows.append([str(done), megabytes(server)])
        return rows

    with serving() as server:
        show("One viewer’s 10⁶-row solves", ["Solves so far", "Memory, MB"], asyncio.run(solves()))


if __name__ == "__main__":
    run(load, hall, memory, large_memory)
