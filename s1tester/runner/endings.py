"""The ways in which a case ends early. Anything else that is raised is the tester's own fault."""


class RuleBrokenError(Exception):
    """The eNB broke the rule. The finding is on record."""


class NotReachedError(Exception):
    """The rule could not be tried. The message says why."""


class LabFailureError(NotReachedError):
    """The radio, the UE or an action failed. That is not the eNB's fault, and may not repeat."""


class InterruptedRunError(Exception):
    """Ctrl-C or SIGTERM."""
