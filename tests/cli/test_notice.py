"""NOTICE agrees with the libraries that are installed."""

import re
import tomllib
from importlib.metadata import metadata

from packaging.requirements import Requirement

from s1tester.resources import TESTCASES

ROOT = TESTCASES.parent


def needed_by(requirements):
    for requirement in map(Requirement, requirements):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            yield requirement.name
            yield from needed_by(metadata(requirement.name).get_all("Requires-Dist", []))


def licence_families(text):
    return set(re.findall("MIT|BSD|Apache|PSF|MPL|[AL]?GPL", text))


def test_every_library_that_comes_with_it_is_named_with_its_licence():
    rows = re.findall(r"^  ([\w-]+)  +(.+)$", (ROOT / "NOTICE").read_text(), re.M)
    stated = {name.lower(): licence for name, licence in rows}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for name in set(needed_by(project["dependencies"])):
        about = metadata(name)
        classifiers = " ".join(
            each for each in about.get_all("Classifier", []) if "License" in each
        )
        declared = about.get("License-Expression") or classifiers or about["License"]
        listed = stated.get(name.lower().replace("_", "-"))
        assert listed, f"NOTICE lacks {name}"
        assert licence_families(listed) == licence_families(declared), name
    assert stated["pycrate"] == "LGPL-2.1-or-later"
