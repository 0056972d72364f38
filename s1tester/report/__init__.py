"""Everything that is drawn from results: the page, the JUnit file and the trace."""

from pathlib import Path

from s1tester.report.junit import junit
from s1tester.report.page import page
from s1tester.report.trace import Trace
from s1tester.results.defects import find_defects
from s1tester.results.model import Results
from s1tester.results.output import JUNIT, PAGE, TRACE, replace_file


def write_reports(results: Results, folder: Path) -> None:
    """Write report.html, junit.xml and trace.pcapng, each as a stream."""
    if "defects" not in results:  # a program has made them without concluding a job
        results["defects"] = find_defects(results)
    trace = Trace(results)
    replace_file(folder / JUNIT, junit(results))
    replace_file(folder / TRACE, trace.pcapng())
    replace_file(folder / PAGE, page(results, trace))
