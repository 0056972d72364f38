"""The command group. A command's module is imported only when it runs, so --help is quick."""

import errno
import gc
import io
import os
import sys
from importlib import import_module
from types import ModuleType
from typing import Any

import click

from s1tester import __version__
from s1tester.cli import debug

EXIT_BAD_INPUT = 2
_EXIT_PIPE_CLOSED = 141  # as a shell gives it for SIGPIPE
_LISTINGS = ("list", "schema", "sim")  # a reader may stop early, and has then missed no verdict

# Command: (module in this package, function, summary).
COMMANDS = {
    "run": ("run", "run", "Test an eNB, or the built-in simulator, and write the report."),
    "explore": ("explore", "explore", "Make exchanges up, and write a case for each breach."),
    "list": ("catalogue", "list_cases", "List cases."),
    "lint": ("catalogue", "lint", "Check cases and their requirements tables."),
    "init": ("init", "init", "Write a commented profile and a copy of the cases."),
    "doctor": ("doctor", "doctor", "Say which SCTP transports work on this machine."),
    "report": ("report", "report", "Draw the report again from results.json."),
    "ticket": ("ticket", "ticket", "Write a defect out for the vendor, with its capture and case."),
    "compare": ("compare", "compare", "Show which defects are new, mended and still there."),
    "audit": ("audit", "audit", "Judge an eNB from a packet capture."),
    "decode": ("codec", "decode", "Decode S1AP or X2AP PDUs from hex."),
    "encode": ("codec", "encode", "Encode the JSON lines that decode writes."),
    "sim": ("sim", "sim", "Start the simulated eNB alone."),
    "selftest": ("selftest", "selftest", "Prove that the cases catch the simulator's faults."),
    "schema": ("schema", "schema", "Print the JSON Schema of cases, profiles or waivers."),
}


def _imported(name: str) -> ModuleType:
    """What an import or a command makes is mostly kept, so collecting often would free nothing."""
    if name not in sys.modules:
        gc.set_threshold(200_000, 5, 5)
        import_module(name)
        gc.freeze()  # else the collector walks all the libraries again, at the latest on exit
    return sys.modules[name]


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, function, _ = COMMANDS[cmd_name]
        command: click.Command = getattr(_imported(f"s1tester.cli.{module}"), function)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, _, summary) in COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        from s1tester.errors import InputError
        from s1tester.text import printable

        if isinstance(sys.stdout, io.TextIOWrapper):  # whatever the terminal can show
            sys.stdout.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(printable(str(error)), err=True)
            ctx.exit(EXIT_BAD_INPUT)
        except BrokenPipeError:  # click would exit with 1, which says that a case failed
            ctx.exit(0 if ctx.invoked_subcommand in _LISTINGS else _EXIT_PIPE_CLOSED)
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
            click.echo(f"The output cannot be written: {error.strerror}.", err=True)
            # Python would try the rest of it again at the exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(EXIT_BAD_INPUT)
        except KeyboardInterrupt:  # click would exit with 1, which says that a case failed
            from s1tester.results.outcome import EXIT_INCOMPLETE

            ctx.exit(EXIT_INCOMPLETE)


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="s1tester")
@debug.option
def main() -> None:
    """Test an LTE base station against 3GPP TS 36.413, playing its MME."""
