import os
import sys

from topdown.engine.discovery import library_folder


def library() -> None:
    """Print the folder of the Prolog library, for swipl -p library=FOLDER."""
    sys.stdout.buffer.write(os.fsencode(library_folder()) + b"\n")
    sys.stdout.flush()
