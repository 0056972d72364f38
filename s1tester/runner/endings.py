"""The ways in which a case ends early. Anything else that is raised is the tester's own fault."""


class RuleBrokenError(Exception):
    """The eNB broke the rule. The finding is on record."""


class NotReachedError(Exception):
    """The rule could not be tried. The message says why."""


class InterruptedRunError(Exception):
    """Ctrl-C or SIGTERM."""
