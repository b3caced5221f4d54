"""Running plain swipl, and hosted agents."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def process(*command, cwd=None, env=None):
    """The exit status, standard output and standard error."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env=env,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    return done.returncode, done.stdout, done.stderr


def topdown(*arguments, cwd=None):
    return process(sys.executable, "-m", "topdown", *arguments, cwd=cwd)


def swipl(*arguments, library=ROOT / "prolog", **options):
    path = ["-p", f"library={library}"] if library else []
    return process("swipl", "-f", "none", "--no-packs", *path, *arguments, **options)


def goals(*texts, **options):
    """Each is read only when those before it have run."""
    return swipl(*(part for text in texts for part in ("-g", text)), "-t", "halt", **options)
