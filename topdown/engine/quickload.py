"""Loading the engine from a compiled copy in the user's cache, several times faster than from its source.

A copy is named by a checksum of what it was compiled from, and by one of its own content. So a stale or
damaged one is never loaded. It is made in a folder of its own and then renamed, so processes need no lock.
"""

from __future__ import annotations

import os
import shutil
import stat
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from topdown.engine import discovery
from topdown.engine.embedding import Embedding

_MODULES = ("python/bridge", "python/service")
# Prolog's own, which Debian ships uncompiled. Each comes after those that it loads.
_LIBRARIES = "error lists apply pairs ordsets assoc occurs terms nb_set solution_sequences prolog_code"
_LOAD = "Name-(atom_string(File, Name), load_files(File, []))"
_KEPT = 16  # copies, of any installation
_ROOM = 1 << 21  # bytes, several times what a copy takes


def load_engine(prolog: Embedding) -> None:
    prolog.run("_-set_prolog_flag(encoding, utf8)", "")
    if prolog.is_guest:  # whose operators, flags and expansions must not get into a copy
        prolog.load("python/bridge")
        prolog.call("prepare", "")
    else:
        with suppress(OSError):  # there is no cache
            _load_through_cache(prolog)
    for module in _MODULES:  # which does nothing for those that are loaded
        prolog.load(module)
    prolog.call("prepare", "")


def _load_through_cache(prolog: Embedding) -> None:
    cache, key = _cache(), _key(prolog)
    for name in os.listdir(cache):
        is_sound = name.startswith(key) and name == _name(key, cache / name)
        if is_sound and prolog.run(_LOAD, str(cache / name)):
            return
    draft = cache / f"draft-{os.urandom(8).hex()}"
    draft.mkdir()
    try:
        if (compiled := _compile(prolog, draft)) and key == _key(prolog):
            compiled.replace(cache / _name(key, compiled))
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    for old in sorted(cache.iterdir(), key=os.path.getmtime)[:-_KEPT]:
        if old.is_dir():  # left by a process that was killed
            shutil.rmtree(old)
        else:
            old.unlink()


def _compile(prolog: Embedding, folder: Path) -> Path | None:
    """Load the engine, and write it as one file unless anything is wrong with it."""
    source, compiled = folder / "engine.pl", folder / "engine.qlf"
    compiled.write_bytes(bytes(_ROOM))  # Prolog would find out that the disk is full too late, and noisily
    compiled.unlink()
    lines = [":- module(topdown_engine, [])."]
    for name in _LIBRARIES.split():
        lines.append(f":- load_files(library({name}), [qcompile(part), if(not_loaded), imports([])]).")
    for module in _MODULES:
        path = "".join(f"\\x{ord(character):x}\\" for character in discovery.module_file(module))
        lines.append(f":- use_module('{path}', []).")
    source.write_text("\n".join(lines) + "\n", encoding="ascii")
    goal = """
        File-(qcompile(File, [include(user), optimise(true)]), statistics(errors, 0), statistics(warnings, 0))
    """
    return compiled if prolog.run(goal, str(source)) else None


def _cache() -> Path:
    with suppress(OSError, RuntimeError):  # a service may have no home, or another user's, as under sudo
        folder = user_cache_path("topdown", appauthor=False) / "engine"
        if folder.is_absolute() and _is_ours(next(filter(Path.exists, folder.parents)).stat()):
            return _private(folder)
    return _private(Path(tempfile.gettempdir(), f"topdown-engine-{_user()}"))


def _private(folder: Path) -> Path:
    """The folder, made if it is missing. What is in it is run, so nobody else may be able to write there."""
    folder.mkdir(0o700, parents=True, exist_ok=True)
    if not (_is_ours(folder.lstat()) and os.access(folder, os.W_OK)):
        raise PermissionError(folder)
    return folder


def _is_ours(status: os.stat_result) -> bool:
    return _user() is None or (status.st_uid == _user() and not status.st_mode & stat.S_IWOTH)


def _user() -> int | None:
    return os.geteuid() if hasattr(os, "geteuid") else None


def _key(prolog: Embedding) -> str:
    parts = [prolog.build().encode(errors="replace")]
    for folder, folders, names in os.walk(discovery.library_folder()):
        folders.sort()
        for name in sorted(names):
            path = os.path.join(folder, name)
            with open(path, "rb", buffering=0) as file:
                parts += os.fsencode(path), file.read()
    whole = b"\0".join(parts)
    return f"{zlib.crc32(whole):08x}{zlib.adler32(whole):08x}"


def _name(key: str, file: Path) -> str:
    return f"{key}-{zlib.crc32(file.read_bytes()):08x}.qlf"
