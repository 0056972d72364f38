"""s1tester schema."""

import json
from collections.abc import Callable
from typing import Any

import click

from s1tester.cases.json_schema import case_schema
from s1tester.profile.model import Profile
from s1tester.results.waivers import WaiverFile

_SCHEMAS: dict[str, Callable[[], dict[str, Any]]] = {
    "case": case_schema,
    "profile": Profile.model_json_schema,
    "waivers": WaiverFile.model_json_schema,
}


@click.command()
@click.argument("kind", type=click.Choice(list(_SCHEMAS)))
def schema(kind: str) -> None:
    """Print the JSON Schema of this kind of file, with which editors complete and check it."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    click.echo(json.dumps(dialect | _SCHEMAS[kind](), indent=1))
