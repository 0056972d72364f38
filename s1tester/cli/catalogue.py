"""s1tester list and s1tester lint."""

import json
from dataclasses import replace
from pathlib import Path

import click

from s1tester.cases.applicability import reasons_to_skip
from s1tester.cases.idle_keys import lint_idle_keys
from s1tester.cases.load import load_cases, locate, select, yaml_files
from s1tester.cases.release_checks import lint_releases
from s1tester.cases.requirements import is_table, lint_tables, tables_beside
from s1tester.cli import options
from s1tester.errors import InputError
from s1tester.jobs.lab import check_listen, lab_from
from s1tester.results.outcome import plural
from s1tester.text import printable


@click.command("list")
@options.paths
@click.option("--json", "as_json", is_flag=True, help="Write an array of objects.")
@options.only
@options.profile
def list_cases(
    paths: tuple[Path, ...], as_json: bool, only: tuple[str, ...], profile: Path | None
) -> None:
    """List the cases in these files and folders. With --profile, say which would be skipped."""
    lab = lab_from(profile)
    cases = select(load_cases(paths, lab.protocols).cases, only)
    rows = [
        {
            "id": case.id,
            "title": case.title,
            "clause": case.clause,
            "requirement": case.requirement,
            "etsi": case.etsi,
            "release": case.requires.release,
            "file": case.file,
            "line": case.line,
        }
        | ({"skipped": " ".join(reasons_to_skip(case, lab.profile))} if profile else {})
        for case in cases
    ]
    if as_json:
        click.echo(json.dumps(rows, indent=1))
        return
    width = min(28, max((len(case.id) for case in cases), default=0))
    for row in rows:
        skipped = f"  [skipped: {row['skipped']}]" if row.get("skipped") else ""
        line = f"{row['id']:<{width}}  {row['clause']:<9}  {row['title']}{skipped}"
        click.echo(printable(line.replace("\n", " ")))


@click.command()
@options.paths
@options.profile
@click.option("--strict", is_flag=True, help="Treat warnings as errors.")
def lint(paths: tuple[Path, ...], profile: Path | None, strict: bool) -> None:
    """Check cases against the schema, and each folder's requirements.yaml against its cases.

    It warns of a message that is wrong in a way that its case does not declare, of a
    release that does not fit the ASN.1, and of a key that has no effect where it stands.
    With --profile, the profile is checked too, and its vendor IEs are known.
    """
    from s1tester.jobs.stimuli import lint_stimuli  # `list` does without the runner
    from s1tester.runner.kept_rules import check_rule_names

    lab = lab_from(profile)
    if profile:
        check_listen(profile, lab)
    files = {path: yaml_files(locate(path)) for path in paths}
    # A folder may hold just a table, of rules that watch all traffic and have no case.
    with_cases = [path for path in paths if not (files[path] and all(map(is_table, files[path])))]
    catalogue = load_cases(with_cases, lab.protocols)
    tables = tables_beside(file for each in files.values() for file in each)
    check_rule_names(catalogue.cases)
    rules = lint_tables(catalogue, lab.protocols, tables)
    dates = lint_releases(catalogue.cases, tables, lab.protocols)
    warnings = sorted(lint_stimuli(catalogue.cases, lab) + dates + lint_idle_keys(catalogue.cases))
    if strict and warnings:
        raise InputError.of(warnings)
    for warning in warnings:
        click.echo(printable(str(replace(warning, field=f"warning: {warning.field}"))))
    written = len({case.base_id for case in catalogue.cases})
    rows = f" ({len(catalogue.cases)} with their rows)" * (written != len(catalogue.cases))
    found = f"No errors and {plural(len(warnings), 'warning')}" if warnings else "No problems"
    click.echo(f"{found} in {plural(written, 'case')}{rows} and {plural(rules, 'rule')}.")
