"""The commands put together, and the exit status of each way in which a run can end."""

import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperOption

from topdown.cli.display.reports import printing_warnings, show_error
from topdown.cli.options import spread
from topdown.cli.output import Output
from topdown.errors import (
    FileError,
    IntegrityError,
    InternalError,
    LimitError,
    NoModelError,
    PrologUnavailableError,
    TopdownError,
    UsageError,
)
from topdown.limits import out_of_memory
from topdown.version import __version__

# Each is the function of that name in the module of that name. A run imports only the one that it needs.
COMMANDS = (
    "query",
    "why",
    "history",
    "diff",
    "models",
    "check",
    "test",
    "how",
    "repair",
    "update",
    "save",
    "translate",
    "graph",
    "repl",
    "agent",
    "library",
)
_STATUSES = {IntegrityError: 1, NoModelError: 1, LimitError: 3, PrologUnavailableError: 4, InternalError: 70}
_BAD_INPUT = 2
_INTERRUPTED = 130


def run(arguments: Sequence[str]) -> int:
    """Carry out a command line, and return its exit status."""
    try:
        with printing_warnings(Output(sys.stderr)):
            return _dispatch(list(arguments))
    except typer.Exit as early:
        return early.exit_code
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return 0
    except Exception as failure:
        error, status = explained(failure)
        with suppress(OSError):
            show_error(Output(sys.stderr), error)
        return status


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Refuse a second value for an option that takes one. Typer would silently keep the last."""
        for option, count in Counter(self.make_parser(ctx).parse_args(list(args))[2]).items():
            if count > 1 and isinstance(option, TyperOption) and not (option.multiple or option.is_flag):
                hint = "run it once for each" + ", or join the goals with a comma" * ("-q" in option.opts)
                raise UsageError(f"{self.name} takes one {option.opts[0]}", hint=hint)
        return super().parse_args(ctx, args)


def _dispatch(arguments: list[str]) -> int:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        epilog="Try: topdown query FILE -q GOAL. Each command has its own --help.",
    )
    app.callback()(_topdown)
    for name in [name for name in arguments[:1] if name in COMMANDS] or COMMANDS:
        function = getattr(import_module(f"topdown.cli.commands.{name}"), name)
        app.command(name, cls=_Command, short_help=(function.__doc__ or "").partition("\n")[0])(
            spread(function)
        )
    command = typer.main.get_command(app)
    for each in getattr(command, "commands", {}).values():
        _describe_arguments(each)
    if not arguments:
        print(command.get_help(command.make_context("topdown", [], resilient_parsing=True)), file=sys.stderr)
        return _BAD_INPUT
    with command.make_context("topdown", arguments) as context:
        return command.invoke(context) or 0


def _describe_arguments(command: Any) -> None:
    """Put the arguments in the command's own text: Typer's table of them shows their Python types."""
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            parameter.hidden = True
            command.help = f"{command.help or ''}\n\n{parameter.metavar}: {parameter.help}"


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"topdown {__version__}")
        raise typer.Exit


def _topdown(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Ask what holds, and why, in a knowledge base whose later rules override its earlier ones."""


def explained(failure: Exception) -> tuple[TopdownError, int]:
    if isinstance(failure, MemoryError):
        failure = out_of_memory()
    elif isinstance(failure, OSError) and failure.strerror:
        subject = failure.filename or "input or output failed"
        failure = FileError(f"{subject}: {failure.strerror.lower()}")
    elif hasattr(failure, "format_message"):  # Typer's usage errors, whose base class it does not export
        context = getattr(failure, "ctx", None)
        message = failure.format_message().removesuffix(".")
        hint = f"see {context.command_path if context else 'topdown'} --help"
        failure = UsageError(message[:1].lower() + message[1:], hint=hint)
    if isinstance(failure, TopdownError):
        return failure, next((n for kind, n in _STATUSES.items() if isinstance(failure, kind)), _BAD_INPUT)
    cause = " ".join(f"{type(failure).__name__}: {failure}".split())[:300]
    return InternalError(f"internal error, a bug in topdown {__version__}: {cause}"), _STATUSES[InternalError]
