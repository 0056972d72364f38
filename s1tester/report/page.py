"""report.html."""

from collections.abc import Iterator

from s1tester.report.render import render
from s1tester.report.trace import Trace
from s1tester.results.model import Results
from s1tester.results.outcome import acceptance


def page(results: Results, trace: Trace) -> Iterator[bytes]:
    return render("page.html", cases=results["cases"], outcome=acceptance(results))
