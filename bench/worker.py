"""The process of one peer on one instance: python -m bench.worker PEER FILE SECONDS GAP OUTPUT."""

import importlib
import json
import sys
from dataclasses import asdict
from pathlib import Path

from bench.answer import Answer, Limits
from bench.cbf import UnsupportedError, read_cbf


def main(peer: str, instance: str, seconds: str, gap: str, output: str) -> None:
    solve = importlib.import_module(f"bench.peers.{peer}").solve
    try:
        answer = solve(read_cbf(Path(instance)), Limits(float(seconds), float(gap)))
    except UnsupportedError as error:
        answer = Answer("unsupported", note=str(error))
    Path(output).write_text(json.dumps(asdict(answer)))


if __name__ == "__main__":
    main(*sys.argv[1:])
