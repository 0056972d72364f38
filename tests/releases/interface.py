"""Prints, as JSON, what a program may rely on in the version that is in the current folder."""

import importlib
import inspect
import json
import sys
from pathlib import Path

sys.path.insert(0, "")


def flags(command):
    return sorted(name for each in command.params for name in each.opts if name.startswith("-"))


def exported(package):
    module = importlib.import_module(package)
    for name in getattr(module, "__all__", []):
        value = getattr(module, name)
        yield f"{package}.{name}"
        if inspect.isclass(value) or inspect.ismodule(value):
            public = (each for each in dir(value) if not each.startswith("_"))
            own = (each for each in public if inspect.isfunction(getattr(value, each, None)))
            yield from (f"{package}.{name}.{each}" for each in own)
        elif inspect.isfunction(value):
            yield from (f"{package}.{name}({each})" for each in inspect.signature(value).parameters)


def interface():
    from s1tester.cases.load import load_cases
    from s1tester.cases.requirements import tables_beside
    from s1tester.cli.main import COMMANDS, main
    from s1tester.codec import standard
    from s1tester.sim import SWITCHES

    catalogue = load_cases([Path("testcases")], {name: standard(name) for name in ("s1ap", "x2ap")})
    packages = (".".join(each.parent.parts) for each in Path("s1tester").rglob("__init__.py"))
    return {
        "commands and flags": [
            f"{name} {flag}"
            for name in COMMANDS
            for flag in ["", *flags(main.get_command(None, name))]
        ],
        "switches": [f"{each.kind} {each.name}" for each in SWITCHES.values()],
        "case ids": [case.id for case in catalogue.cases],
        "rule ids": [rule.id for t in tables_beside(catalogue.files) for rule, _ in t.rules],
        "exported names": [name for package in packages for name in exported(package)],
    }


if __name__ == "__main__":
    json.dump(interface(), sys.stdout)
