"""The values of a case's variables while it runs."""

from collections.abc import Callable
from typing import Any

from s1tester.cases.patterns import Scope
from s1tester.cases.variables import PEER_VARIABLES, Variable
from s1tester.checks.lookup import dig
from s1tester.monitor.procedures.keys import keys_of
from s1tester.profile.vocabulary import PEER
from s1tester.runner.connections import Connection
from s1tester.runner.endings import NotReachedError
from s1tester.runner.handover_key import RadioCell, expected_kenb_star
from s1tester.runner.running_case import RunningCase
from s1tester.runner.session import Session
from s1tester.runner.source import source_carrier

_ANSWER_JITTER_S = 0.03


class Variables:
    def __init__(
        self, session: Session, running: RunningCase, connection_of: Callable[[str], Connection]
    ) -> None:
        self._session, self._running, self._connection_of = session, running, connection_of
        self._unused: dict[str, int] = {}
        self.scope = Scope(self.resolve)

    def resolve(self, variable: Variable) -> Any:
        name, connections = variable.name, self._session.connections
        if variable.ue is not None:
            return self._of_ue(name, self._connection_of(variable.ue))
        if name in self.scope.saved:
            return self.scope.saved[name]
        if name in PEER_VARIABLES and (setting := self._session.at(PEER).setting):
            return setting.values[PEER_VARIABLES[name]]
        if name.startswith("unused."):
            if not self._unused:
                mme = connections.fresh_mme_id()
                self._unused = {
                    "mme-id": mme,
                    "enb-id": 0xF00000 + mme % 0xFFFF,
                    "x2-id": connections.fresh_x2_id(),
                }
            return self._unused[name.removeprefix("unused.")]
        if name not in self._running.setting.values:
            raise NotReachedError(f"${name} was not saved on the way that the eNB took.")
        return self._running.setting.values[name]

    def _radio_time(self, connection: Connection) -> float:
        """Long enough for this eNB to finish a procedure with this UE, going by those so far."""
        taken = (
            event.get("response_time", 0.0) for event in self._running.messages_about(connection)
        )
        return 2 * max(taken, default=0.0) + self._session.profile.timers.tolerance

    def _answer_time(self, connection: Connection) -> float:
        """Just long enough for the eNB to repeat its latest answer about this UE."""
        events = reversed(self._running.messages_about(connection))
        latest = next((event["response_time"] for event in events if "response_time" in event), 0.0)
        return 1.25 * latest + _ANSWER_JITTER_S

    def _kenb_star(self, connection: Connection) -> str | None:
        setting = self._running.setting
        served = RadioCell(setting.neighbour.pci, source_carrier(setting).earfcn)
        # Only an X2 Handover Request brings a context with this field.
        context, keys = connection.source_container, connection.s1.ue and keys_of(connection.s1.ue)
        has_key = dig(context, "aS-SecurityInformation")
        return expected_kenb_star(keys[-1], context, served) if keys and has_key else None

    def _of_ue(self, name: str, connection: Connection) -> Any:
        defaults, nas = self._session.defaults(connection), connection.dialogue
        digits = defaults.imsi.ljust(len(defaults.imsi) + 1 & ~1, "f")
        makers: dict[str, Callable[[], Any]] = {
            "mme-id": lambda: connection.s1.ids.mme,
            "enb-id": lambda: connection.s1.ids.enb,
            "answer-time": lambda: self._answer_time(connection),
            "radio-time": lambda: self._radio_time(connection),
            "kenb-star": lambda: self._kenb_star(connection),
            "s-tmsi": defaults.s_tmsi,
            "imsi": lambda: (
                "".join(b + a for a, b in zip(digits[::2], digits[1::2], strict=True)) or None
            ),
            "nas.identity-request": lambda: nas.identity_request().hex() if nas else "075501",
            "nas.authentication-request": lambda: (
                nas.authentication_request().hex() if nas and nas.state == "ready" else None
            ),
            "nas.information": lambda: nas.information().hex() if nas else "0761",
            "nas.detach-request": lambda: nas.detach_request(True).hex() if nas else "074501",
        }
        value = makers[name]()
        if value is None:
            raise NotReachedError(f"${connection.name}.{name} is not known at this point.")
        return value
