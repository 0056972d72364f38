"""Owns srsENB, srsUE and the mixer for a whole run, and carries out what action.py passes on."""

import socket
import time

from common.network import claim_gtp_address
from common.process import LabError
from common.supervisor import Lab, Values, main, take_priority
from mixer import Mixer
from programs import Enb, Ue

# Request: the establishment causes and the identities with which srsUE can make it.
_ABILITIES = {
    "attach": (("mo-data", "mo-signalling"), ("none", "s-tmsi")),
    "service": (("mo-data",), ("s-tmsi",)),
    "detach": (("mo-signalling",), ("s-tmsi",)),
}
# srsUE enters flight mode after this long and leaves it after as long again. By then T300 (2 s)
# has ended its first attempt to connect.
_FLIGHT_MS = 1700
_SENT_AWAY = "Received HO command to target"
_LOOK_EVERY_S = 0.02
_NEAR, _FAR = 0.8, 0.25  # the neighbour's amplitude, either side of the reporting threshold


class SrsranLab(Lab):
    def __init__(self, arguments: list[str]) -> None:
        super().__init__()
        self._claim = claim_gtp_address()
        self._gtp_address = self._claim.getsockname()[0]
        take_priority(socket.inet_aton(self._gtp_address)[-1])
        self._output = ""
        self._departures = 0
        self._ue: Ue | None = None
        self._enb = Enb(self._gtp_address)
        self._mixer = Mixer(self._enb.name)
        self.actions = {
            "start-enb": self._await_enb,
            "restart-enb": self._restart_enb,
            "restart-s1": self._restart_s1,
            "connect-ue": self._connect_ue,
            "disconnect-ue": self._disconnect_ue,
            "camp-ue": self._camp_ue,
            "return-ue": self._return_ue,
            "trigger-handover": self._trigger_handover,
        }

    def news(self) -> str:
        output, self._output = self._output, ""
        output += self._enb.news() + (self._ue.news() if self._ue else "")
        if self._mixer.lost_seconds:
            output += f"srsENB's clock has lost {self._mixer.lost_seconds:.2f} s since its start\n"
        return output

    def tick(self) -> None:
        end = time.monotonic() + _LOOK_EVERY_S
        while time.monotonic() < end:
            self._mixer.step()
        if self._ue and not self._ue.running:  # or srsENB would wait for its samples
            self._switch_off()
        if self._ue and self._mixer.neighbour and self._ue.said(_SENT_AWAY) > self._departures:
            # The neighbour cannot take it in, and it must not come back unasked.
            self._mixer.serving, self._mixer.neighbour, self._mixer.uplink = 0.0, 0.0, False

    def close(self) -> None:
        for program in (self._ue, self._enb):
            if program:
                program.kill()

    def _run_for(self, seconds: float) -> None:
        end = self._mixer.seconds + seconds
        self.run_until(lambda: self._mixer.seconds >= end, "the radio did not move on", 20)

    def _await_enb(self, values: Values) -> None:
        def started() -> int:
            self._enb.require_running()
            return self._enb.said("eNodeB started")

        self.run_until(started, "srsENB did not start", 100)
        self._run_for(0.1)

    def _restart_enb(self, values: Values) -> None:
        self._switch_off()
        self._enb.kill()
        self._output += self._enb.news()
        self._mixer.close()
        self._enb = Enb(self._gtp_address)
        self._mixer = Mixer(self._enb.name)
        self._await_enb(values)

    def _restart_s1(self, values: Values) -> None:
        """srsENB connects again by itself, as long as it is alive."""
        if not self._enb.running:
            self._restart_enb(values)

    def _connect_ue(self, values: Values) -> None:
        self._enb.require_running()
        cause, request, identity = (values[key].lower() for key in ("cause", "request", "identity"))
        if request == "any":
            registered = self._ue and self._ue.said("Network attach successful")
            has_data = registered and identity == "s-tmsi" and cause != "mo-signalling"
            request = "service" if has_data else "attach"
        causes, identities = _ABILITIES.get(request, ((), ()))
        if cause not in ("any", *causes) or identity not in ("any", *identities):
            raise LabError(f"srsUE cannot {request} with cause {cause} and identity {identity}")
        if request == "service":
            self._idle_ue().send_data()
        elif request == "detach":
            self._idle_ue().detach()
        elif cause == "mo-signalling":
            self._attach_for_signalling(s_tmsi=identity == "s-tmsi")
        else:
            self._switch_on({}, s_tmsi=identity == "s-tmsi")

    def _attach_for_signalling(self, *, s_tmsi: bool) -> None:
        """srsUE gives this cause only on leaving flight mode. Until then it is not heard."""
        self._switch_on({"sim.airplane_t_on_ms": str(_FLIGHT_MS)}, s_tmsi=s_tmsi)
        self._mixer.uplink = False
        self._run_for(2 * _FLIGHT_MS / 1000 - 0.2)
        self._mixer.uplink = True

    def _switch_on(self, options: dict[str, str], *, s_tmsi: bool) -> None:
        self._switch_off()
        self._ue = ue = Ue(options, s_tmsi=s_tmsi)
        self.run_until(lambda: ue.said("Attaching UE") or not self._ue, "srsUE did not start", 40)
        ue.require_running()
        self._mixer.add_ue(ue.name)
        self.run_until(lambda: self._mixer.ue_on_air, "srsUE's radio did not start", 10)

    def _disconnect_ue(self, values: Values) -> None:
        self._switch_off()

    def _camp_ue(self, values: Values) -> None:
        self._idle_ue()

    def _return_ue(self, values: Values) -> None:
        ue = self._running_ue()
        self.run_until(lambda: ue.said(_SENT_AWAY) > self._departures, "srsUE did not leave", 5)
        self._mixer.serving, self._mixer.neighbour, self._mixer.uplink = 1.0, 0.0, True

    def _trigger_handover(self, values: Values) -> None:
        self._departures = self._running_ue().said(_SENT_AWAY)
        if self._mixer.neighbour:  # the UE reports a cell only when it crosses the threshold
            self._mixer.neighbour = _FAR
            self._run_for(0.5)
        self._mixer.neighbour = _NEAR

    def _running_ue(self) -> Ue:
        if not self._ue:
            raise LabError("srsUE is switched off")
        return self._ue

    def _idle_ue(self) -> Ue:
        """srsENB confirms a release before the UE has heard of it."""
        ue = self._running_ue()
        self.run_until(lambda: ue.idle, "srsUE did not become idle", 5)
        self._run_for(0.3)  # it selects the cell again
        return ue

    def _switch_off(self) -> None:
        self._mixer.remove_ue()
        if self._ue:
            if not self._ue.running:
                self._output += f"{self._ue.name} had ended before it was switched off\n"
            self._ue.kill()
            self._output += self._ue.news()
        self._ue = None


if __name__ == "__main__":
    main(SrsranLab)
