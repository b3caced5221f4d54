"""SWI-Prolog as a library in this process: starting it, and every foreign call.

pyswip loads the library and declares most of its functions. Its terms and generators are never used:
only text crosses, so nothing is left open between two calls.
"""

from __future__ import annotations

import atexit
import ctypes
import locale
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from ctypes import byref, c_bool, c_char_p, c_int, c_size_t, c_void_p
from typing import Any

from topdown.engine import discovery
from topdown.errors import PrologUnavailableError

_TERM = c_size_t
_BRIDGE = b"topdown_bridge"
_LC_CTYPE_MASK = 1  # on Linux
_QUIET = 0x04 | 0x08  # PL_Q_NODEBUG | PL_Q_CATCH_EXCEPTION
_UTF8 = 0x100000  # REP_UTF8
_CVT_STRING = 0x02
_STRING = 6
_NO_RECLAIM_MEMORY = 0x10000
_VERSIONS = (1, 4, 6, 7)  # PL_VERSION_SYSTEM, _QLF, _VM and _BUILT_IN
_LOAD = "_File-load_files(topdown_loader:_File, [if(not_loaded), imports([]), optimise(true)])"


class Embedding:
    """The running Prolog system. The thread that makes it is left with an engine."""

    def __init__(self) -> None:
        self.is_guest = "pyswip.core" in sys.modules
        use_utf8_file_names()
        if not self.is_guest:
            _start(discovery.find())
        from pyswip import core

        discovery.check_version(core.PL_VERSION)
        self._core = core
        # Handles of our own, so that pyswip's declarations stay as its other users expect them.
        # Only `slow` lets other threads run meanwhile, which costs more than the other functions do.
        library = self._library = ctypes.PyDLL(core._path)
        slow = ctypes.CDLL(core._path)
        self._run = _declare(slow.PL_call_predicate, c_void_p, c_int, c_void_p, _TERM)
        self._put = _declare(library.PL_put_chars, _TERM, c_int, c_size_t, c_char_p)
        self._get = _declare(library.PL_get_nchars, _TERM, c_void_p, c_void_p, c_int)
        self._mark = _declare(library.PL_mark_string_buffers, c_void_p)
        self._release = _declare(library.PL_release_string_buffers_from_mark, c_size_t)
        self._open = _declare(library.PL_open_foreign_frame, result=c_size_t)
        self._discard = _declare(library.PL_discard_foreign_frame, c_size_t)
        self._references = _declare(library.PL_new_term_refs, c_size_t, result=_TERM)
        self._nil = _declare(library.PL_put_nil, _TERM)
        self._cons = _declare(library.PL_cons_list, _TERM, _TERM, _TERM)
        self._unify = _declare(library.PL_unify, _TERM, _TERM)
        self._predicates: dict[str, Any] = {}
        self._callbacks: list[Any] = []
        self.attach()

    def attach(self) -> None:
        """Give this thread an engine, or count one more use of the one it has."""
        if self._core.PL_thread_attach_engine(None) < 0:
            raise discovery.unavailable("SWI-Prolog could not make an engine for a thread")

    def engine(self) -> int:
        """The number by which Prolog knows this thread."""
        return int(self._core.PL_thread_self())

    def detach(self) -> None:
        self._core._lib.PL_thread_destroy_engine()

    @contextmanager
    def attached(self) -> Iterator[None]:
        if self.engine() >= 0:  # a thread that Prolog made has no use counted, and would lose its engine
            yield
            return
        self.attach()
        try:
            yield
        finally:
            self.detach()

    def load(self, module: str) -> None:
        """Load a file of prolog/topdown, optimised."""
        self.load_file(discovery.module_file(module))

    def load_file(self, file: str) -> None:
        if not self.run(_LOAD, file):
            raise discovery.unavailable(f"SWI-Prolog could not load {file}")

    def run(self, pair: str, text: str) -> bool:
        """Whether the goal of `Variable-Goal` succeeds, with the text as that variable's string."""
        frame = self._open()
        try:
            goal = self._references(3)
            argument, read = goal + 1, goal + 2
            self._put_text(argument, text)
            self._core.PL_chars_to_term(pair.encode(), read)
            self._core.PL_unify_arg(1, read, argument)
            self._core.PL_get_arg(2, read, goal)
            return bool(self._run(None, _QUIET, self._core.PL_predicate(b"call", 1, None), goal))
        finally:
            self._discard(frame)

    def build(self) -> str:
        """A text that differs between builds of Prolog that must not load each other's compiled files."""
        path = self._core._path
        changed = os.path.getmtime(path) if os.path.isabs(path) else None
        return f"{path} {changed} {[self._library.PL_version_info(kind) for kind in _VERSIONS]}"

    def connect(self, requests: int, replies: int, longest: int) -> None:
        """Give the bridge's `listen/3` the descriptors of two pipes."""
        stream = _declare(self._library.Sfdopen, c_int, c_char_p, result=c_void_p)
        unify = _declare(self._library.PL_unify_stream, _TERM, c_void_p)
        frame = self._open()
        try:
            first = self._references(3)
            if not (
                unify(first, stream(requests, b"r"))
                and unify(first + 1, stream(replies, b"w"))
                and self._put_text(first + 2, str(longest))
                and self._run(None, _QUIET, self._predicate("connect"), first)
            ):
                raise discovery.unavailable("SWI-Prolog could not open a pipe")
        finally:
            self._discard(frame)

    def call(self, name: str, header: str, texts: Sequence[str] = ()) -> str | None:
        """Call the bridge's `name(+Header, +Texts, -Reply)`, on strings. None if its stacks are full."""
        frame = self._open()
        try:
            first = self._references(4)
            if not self._put_text(first, header):
                return None
            if texts:
                self._nil(first + 1)
            for text in reversed(texts):
                if not (self._put_text(first + 3, text) and self._cons(first + 1, first + 3, first + 1)):
                    return None
            return self._text(first + 2) if self._run(None, _QUIET, self._predicate(name), first) else None
        finally:
            self._discard(frame)

    def define(self, name: str, function: Callable[[str], str]) -> None:
        """Define the bridge's `name(+String, -String)` as a function that raises nothing."""

        def predicate(request: int, reply: int) -> int:
            text = function(self._text(request))
            result = self._references(1)
            return int(self._put_text(result, text) and self._unify(reply, result))

        callback = ctypes.CFUNCTYPE(c_size_t, c_size_t, c_size_t)(predicate)
        self._callbacks.append(callback)  # Prolog may call it for as long as the process lives
        self._library.PL_register_foreign_in_module(_BRIDGE, name.encode(), 2, callback, 0)

    def clean_up(self) -> None:
        """Run Prolog's exit hooks as pyswip would, but free nothing: 9.0.4 corrupts the heap when it does."""
        atexit.unregister(self._core.cleanupProlog)
        with suppress(PrologUnavailableError):
            self.attach()
            self._core.PL_cleanup(_NO_RECLAIM_MEMORY)

    def _predicate(self, name: str) -> Any:
        if name not in self._predicates:
            self._predicates[name] = self._core.PL_predicate(name.encode(), 3, _BRIDGE)
        return self._predicates[name]

    def _put_text(self, reference: int, text: str) -> bool:
        data = text.encode("utf-8", "surrogatepass")
        if self._put(reference, _STRING | _UTF8, len(data), data):
            return True
        self._library.PL_clear_exception()
        return False

    def _text(self, reference: int) -> str:
        mark, size, address = c_size_t(), c_size_t(), c_void_p()
        self._mark(byref(mark))
        try:
            if not self._get(reference, byref(size), byref(address), _CVT_STRING | _UTF8):
                raise MemoryError
            return ctypes.string_at(address, size.value).decode("utf-8", "surrogatepass")
        finally:
            self._release(mark)


def use_utf8_file_names() -> None:
    """Let Prolog name any file from this thread, also under LC_ALL=C. The process's locale stays."""
    if sys.platform == "linux" and sys.getfilesystemencoding() == "utf-8":
        libc = ctypes.CDLL(None)
        utf8 = _declare(libc.newlocale, c_int, c_char_p, c_void_p, result=c_void_p)(
            _LC_CTYPE_MASK, b"C.UTF-8", None
        )
        if utf8:
            libc.uselocale(c_void_p(utf8))


def _declare(function: Any, *arguments: Any, result: Any = c_bool) -> Any:
    """Since 9.3.11, success is a C `bool`, of which only the low byte counts. Before, it was 0 or 1."""
    function.argtypes, function.restype = arguments, result
    return function


def _start(installation: discovery.Installation) -> None:
    """Initialise Prolog before pyswip can, since it would load the user's init.pl."""
    try:
        if sys.platform == "win32":  # Prolog loads its plug-ins, and they their libraries, by the PATH
            os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), os.path.dirname(installation.library)])
        library = ctypes.CDLL(installation.library, mode=ctypes.RTLD_GLOBAL)
        discovery.check_version(library.PL_version_info(1))
    except (OSError, AttributeError) as error:
        raise discovery.unavailable(f"SWI-Prolog's library does not load: {error}") from None
    options = ["-q", "-f", "none", "--no-signals", "--no-tty", "--sigalert=0"]
    arguments = [os.fsencode(argument) for argument in ("swipl", f"--home={installation.home}", *options)]
    vector = (c_char_p * (len(arguments) + 1))(*arguments)
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(vector))  # Prolog keeps pointing at it
    settings = locale.setlocale(locale.LC_ALL)
    try:
        if not _declare(library.PL_initialise, c_int, c_void_p)(len(arguments), vector):
            raise discovery.unavailable("SWI-Prolog did not start")
    finally:
        locale.setlocale(locale.LC_ALL, settings)
    _import_pyswip(installation)


def _import_pyswip(installation: discovery.Installation) -> None:
    """Import it without a second search for Prolog, and undo what the import does to the process."""
    settings = {"LIBSWIPL_PATH": installation.library, "SWI_HOME_DIR": installation.home}
    before = {name: os.environ.get(name) for name in settings}
    exit_function, arguments = sys.exit, sys.argv
    try:
        "".join(arguments).encode()
    except UnicodeError:  # on which the import would fail
        sys.argv = []
    os.environ.update(settings)
    try:
        from pyswip import core
    finally:
        sys.exit, sys.argv = exit_function, arguments
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value
    atexit.unregister(core.cleanupProlog)  # it frees the stacks of threads that still run
