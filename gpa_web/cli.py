"""The `gpa` command. Each command imports only what it needs, so that the file commands start quickly."""

import argparse
import os
import re
import sys
from importlib import import_module
from pathlib import Path

from gpa_web.options import add_passport_commands, add_readings, add_regime_commands, add_unit_commands
from units.errors import InputError, ServiceError

_EPILOG = """\
commands on the stored data (each has --help, and takes --data-dir):
  load_station     create or update a station from its file
  export_station   print a stored station's file
  import_readings  store a file of readings, and queue its estimates
  undo_import      take an import back
  scan_folder      import what is new in a folder of exports
  recompute        queue whatever is stale
  set_access       give a user a role and stations
  create_token     make an API token for a user
  createsuperuser, changepassword, migrate and Django's other commands: see `gpa help`
"""


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser, commands = _parser()
    try:
        if arguments and arguments[0] not in commands and not arguments[0].startswith("-"):
            import_module("gpa_web.django_commands").run(arguments)
        else:
            options = parser.parse_args(arguments)
            getattr(import_module(options.module), options.command.replace("-", "_"))(options)
    except InputError as error:
        print(f"gpa: error: {error}", file=sys.stderr)
        return 2
    except ServiceError as error:
        print(f"gpa: error: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as in `gpa read … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog="gpa",
        description="Flow, wear and regimes of gas pumping units, from the readings that a station logs.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, module: str, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary)
        command.set_defaults(module=f"gpa_web.{module}")
        return command

    def on_station(name: str, module: str, summary: str) -> argparse.ArgumentParser:
        command = add(name, module, summary)
        command.add_argument("station", type=Path, help="the station file")
        return command

    def on_files(name: str, summary: str) -> argparse.ArgumentParser:
        command = on_station(name, "file_commands", summary)
        add_readings(command)
        if name != "diagnose":
            command.add_argument(
                "--output", type=Path, metavar="FILE", help="write a .csv or .xlsx for a spreadsheet"
            )
            command.add_argument("--dialect", choices=["en", "uk"], default="en", help="of that CSV (en)")
        return command

    def service(name: str, summary: str, *, listens: bool = False) -> argparse.ArgumentParser:
        command = add(name, "services", summary)
        command.add_argument("--data-dir", type=Path, help="where the embedded database and keys are kept")
        if listens:
            command.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
            command.add_argument("--port", type=_port, help="default: 8000 or, if that is taken, a free one")
        return command

    on_files("read", "print the readings in clean form, as they were understood")
    estimate = on_files("estimate", "print each unit's flow at each time")
    estimate.add_argument(
        "--no-calibration", action="store_true", help="learn nothing from meters or flow tests"
    )
    on_files("performance", "print head, efficiency and power from the readings alone")
    diagnose = on_files("diagnose", "print each unit's wear, limit date and sensor findings")
    diagnose.add_argument("--baseline", metavar="YYYY-MM", type=_month, help="the month to compare with")
    diagnose.add_argument(
        "--interval", choices=["overlap", "paper"], help="the flows that features are taken over"
    )
    add_regime_commands(lambda name, summary: on_station(name, "regime_commands", summary))
    add_unit_commands(lambda name, summary: on_station(name, "unit_commands", summary))
    add_passport_commands(lambda name, summary: add(name, "passport_commands", summary))
    service("serve", "run the web server, a worker and the scheduler", listens=True)
    demo = service("demo", "as serve, with a simulated fleet loaded", listens=True)
    demo.add_argument("--days", type=_days, default=548, help="of history, on the first start (%(default)s)")
    service("web", "run the web server alone, after migrating the database", listens=True)
    service("worker", "run a worker alone")
    service("beat", "run the scheduler alone")
    for name, summary in (
        ("backup", "write all stored data to a file"),
        ("restore", "load a backup into an empty install"),
    ):
        command = add(name, "backups", summary)
        command.add_argument("file", type=Path)
        command.add_argument("--data-dir", type=Path, help="where the embedded database and keys are kept")
    return parser, list(commands.choices)


def _month(text: str) -> str:
    if not re.fullmatch(r"[0-9]{4}-(0[1-9]|1[0-2])", text):
        raise argparse.ArgumentTypeError("a month is written as 2024-03")
    return text


def _days(text: str) -> int:
    if not text.isdecimal() or not 10 <= int(text) <= 1500:
        raise argparse.ArgumentTypeError("a history has 10 to 1500 days")
    return int(text)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *args: object, **kwargs: object) -> None:
        print("gpa", import_module("importlib.metadata").version("gpa"))
        parser.exit()
