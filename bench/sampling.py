"""The timer of the Python baselines, whose output lgf-bench reads."""
from collections.abc import Callable
from time import perf_counter


def print_timings(work: Callable[[], object], runs: int = 3, budget: float = 0.5) -> None:
    """Print the seconds of each call, for at least `runs` calls and `budget` seconds."""
    deadline = perf_counter() + budget
    seconds: list[float] = []
    while len(seconds) < runs or perf_counter() < deadline:
        start = perf_counter()
        work()
        seconds.append(perf_counter() - start)
    print(*seconds, sep="\n")
