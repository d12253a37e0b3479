"""Prints figures as Markdown."""
from typing import Iterable, Sequence


def table(head: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print("|", " | ".join(map(str, head)), "|\n|" + " --- |" * len(head))
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)


def ms(seconds: float) -> str:
    return f"{1000 * seconds:.{2 if seconds < 0.001 else 1 if seconds < 0.1 else 0}f} ms"
