"""What the benchmarks share: timing in turns, Markdown tables, and choosing parts by name."""

import math
import sys
import time
from collections.abc import Callable, Iterable, Sequence


def best_times(*calls: Callable[[], object], rounds: int = 9) -> list[float]:
    """In turns, so that all meet the same load on the machine."""
    best = [math.inf] * len(calls)
    for _ in range(rounds):
        for k, call in enumerate(calls):
            begun = time.perf_counter()
            call()
            best[k] = min(best[k], time.perf_counter() - begun)
    return best


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def run(*parts: Callable[[], None]) -> None:
    """Run the parts named on the command line, or all."""
    named = {part.__name__: part for part in parts}
    for name in sys.argv[1:] or named:
        if name not in named:
            sys.exit(f"There is no benchmark {name!r}. Choose from {', '.join(named)}.")
        named[name]()
