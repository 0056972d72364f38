"""Whether a lost association means that the eNB has crashed."""

from s1tester.runner.link import Link
from s1tester.runner.outages import Outage
from s1tester.runner.session import Session
from s1tester.transport import Association

# A restart is one way to do all that these ask for, so the case goes on after it.
_GO_ON_AFTER = "restart-enb", "open-x2"


def note_loss(session: Session, link: Link, how: str, successor: Association | None) -> bool:
    """Records an outage if it is one. False if the running case need not end for it."""
    outages, running, now = session.outages, session.running, session.clock.now()
    if _is_the_labs(session, link, successor):
        outages.starts += [now] * (link is session.s1)
        has_ues = running and any(each.s1.open or each.x2.open for each in running.connections)
        return outages.action not in _GO_ON_AFTER or bool(has_ues)
    # S1 Setup may be repeated on an association that stands.
    if link is session.s1 and not (successor and successor is link.association):
        outage = Outage(how, now, now - (link.ready_since or now))
        if running and "restart-s1" in running.actions:  # it may not like the case's S1 Setup
            outages.doubtful = outage
        else:
            outages.add(outage)
    return True


def _is_the_labs(session: Session, link: Link, successor: Association | None) -> bool:
    """The association is older than an action that may restart the eNB, and not used since."""
    outages = session.outages
    if (link.ready_since or 0) > outages.action_begun:
        return False
    if session.last_sent <= outages.action_ended:
        return True
    # An eNB that was restarted to open X2 may do so before it has set S1 up again.
    x2_stands = outages.action == "open-x2" and session.links["x2ap"].association is not None
    unheard = link.last_heard <= outages.action_ended
    return bool(successor and session.running and x2_stands and unheard)
