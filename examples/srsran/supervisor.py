"""Owns the srsENBs, srsUE and the mixer for a whole run, and carries out the profile's actions."""

import time
from typing import NamedTuple

from common.network import claim_gtp_address
from common.process import LabError
from common.supervisor import Lab, Values, keep_to_one_core, main, run_in_real_time
from mixer import BEACON, Mixer
from programs import Enb, Ue
from setting import LAYOUTS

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
# With what the mixer makes up for, a timer is then off by less than the profiles' tolerance.
_HARMLESS_LOSS_S = 0.5

# Amplitudes at the UE, where a cell on its own has 1.
_FAR = 0.25  # measured, but not reported
_NEAR_BEACON = 0.8
_FADING = 0.7  # the serving cell, while another real one is the better


class Move(NamedTuple):
    """What happens to the air when the UE gets its next handover command."""

    commands: int  # that it had got before
    arrives_in: str | None


class SrsranLab(Lab):
    def __init__(self, arguments: list[str]) -> None:
        super().__init__()
        self._layout = LAYOUTS[arguments[0] if arguments else "one-enb"]
        self._claims = {name: claim_gtp_address() for name in self._layout.cells}
        # Without priority it is better off where it may take any core that is free.
        self._core = keep_to_one_core() if run_in_real_time(0, priority=3) else None
        self._output = ""
        self._losses: list[tuple[float, float]] = []  # when the clock lost time, and how much
        self._mixer = Mixer()
        self._enbs: dict[str, Enb] = {}
        self._ue: Ue | None = None
        self._serving = self._source = "dut"  # the UE's cell, and the one before its last move
        self._move: Move | None = None
        self._commands_before = 0  # the UE's handover commands before its last move
        self._reported: set[str] = set()
        self.actions |= {
            "start-enb": self._restart_enb,
            "restart-enb": self._restart_enb,
            "restart-s1": self._restart_s1,
            "connect-ue": self._connect_ue,
            "disconnect-ue": self._disconnect_ue,
            "camp-ue": self._camp_ue,
            "return-ue": self._return_ue,
            "trigger-handover": self._trigger_handover,
            "move-ue": self._move_ue,
            "send-uplink": self._send_uplink,
        }

    def news(self) -> str:
        output, self._output = self._output, ""
        output += "".join(each.news() for each in (*self._enbs.values(), self._ue) if each)
        if lost := self._lost_since(0):
            output += f"srsENB's clock has lost {lost:.2f} s since its start\n"
        return output

    def troubles_since(self, moment: float) -> list[str]:
        lost = self._lost_since(moment)
        slip = [f"srsENB's clock lost {lost:.1f} s"] if lost > _HARMLESS_LOSS_S else []
        return super().troubles_since(moment) + slip

    def tick(self) -> None:
        end = time.monotonic() + _LOOK_EVERY_S
        while time.monotonic() < end:
            self._mixer.step()
            if self._move and self._ue:  # the air must change before the UE looks for the target
                self._follow(self._ue, self._move)
        if lost := self._mixer.lost_time():
            self._losses.append((time.time(), lost))
        # The others would wait for the samples of a program that has ended.
        for name, enb in self._enbs.items():
            if not enb.running:
                self._mixer.remove_cell(name)
        if self._ue and not self._ue.running:
            self._switch_off()

    def close(self) -> None:
        for program in (self._ue, *self._enbs.values()):
            if program:
                program.kill()

    def _lost_since(self, moment: float) -> float:
        return sum(lost for when, lost in self._losses if when >= moment)

    def _follow(self, ue: Ue, move: Move) -> None:
        if ue.said(_SENT_AWAY) > move.commands:
            target = move.arrives_in
            self._serving = target or self._serving
            self._reported.clear()
            self._only(target)  # one that does not arrive must not come back unasked

    def _only(self, cell: str | None) -> None:
        self._move = None
        self._mixer.heard = {cell: 1.0} if cell else {}
        self._mixer.hearing = set(self._mixer.heard)

    def _named(self, values: Values, key: str = "enb") -> str:
        name = values.get(key, "dut")
        if name not in self._layout.cells:
            raise LabError(f"this lab has no eNB named {name}")
        return name

    def _run_for(self, seconds: float, cell: str | None = None) -> None:
        name = cell or self._serving

        def now() -> float:
            self._enbs[name].require_running()
            return self._mixer.seconds(name)

        end = now() + seconds
        self.run_until(lambda: now() >= end, "the radio did not move on", 20)

    def _restart_enb(self, values: Values) -> None:
        name = self._named(values)
        self._switch_off()
        if old := self._enbs.pop(name, None):
            old.kill()
            self._output += old.news()
        self._mixer.remove_cell(name)
        enb = self._enbs[name] = Enb(name, self._layout, self._claims[name].getsockname()[0])
        self._mixer.add_cell(name, enb.radio)
        self.run_until(
            lambda: enb.said("eNodeB started") or not enb.running, "srsENB did not start", 100
        )
        self._run_for(0.1, name)
        self._losses.clear()

    def _restart_s1(self, values: Values) -> None:
        """srsENB connects again by itself, as long as it is alive."""
        if not self._enbs[self._named(values)].running:
            self._restart_enb(values)

    def _connect_ue(self, values: Values) -> None:
        cell = self._named(values)
        self._enbs[cell].require_running()
        cause, request, identity = (
            values.get(key, "any").lower() for key in ("cause", "request", "identity")
        )
        if request == "any":
            registered = self._ue and self._ue.address()
            has_data = registered and identity == "s-tmsi" and cause != "mo-signalling"
            request = "service" if has_data else "attach"
        causes, identities = _ABILITIES.get(request, ((), ()))
        if cause not in ("any", *causes) or identity not in ("any", *identities):
            raise LabError(f"srsUE cannot {request} with cause {cause} and identity {identity}")
        if request != "attach" and cell != self._serving:
            raise LabError(f"the idle srsUE is in the cell of {self._serving}, not of {cell}")
        if request == "service":
            self._idle_ue().host.wake()
        elif request == "detach":
            self._idle_ue().detach()
        elif cause == "mo-signalling":
            self._attach_for_signalling(cell, s_tmsi=identity == "s-tmsi")
        else:
            self._switch_on(cell, {}, s_tmsi=identity == "s-tmsi")

    def _attach_for_signalling(self, cell: str, *, s_tmsi: bool) -> None:
        """srsUE gives this cause only on leaving flight mode. Until then it is not heard."""
        self._switch_on(cell, {"sim.airplane_t_on_ms": str(_FLIGHT_MS)}, s_tmsi=s_tmsi)
        self._mixer.hearing = set()
        self._run_for(2 * _FLIGHT_MS / 1000 - 0.2)
        self._only(cell)

    def _switch_on(self, cell: str, options: dict[str, str], *, s_tmsi: bool) -> None:
        self._switch_off()
        self._serving = self._source = cell
        self._only(cell)
        self._ue = ue = Ue(options, s_tmsi=s_tmsi)
        run_in_real_time(ue.pid, priority=2)  # its start must not hold the cells up
        self.run_until(lambda: ue.said("Attaching UE") or not self._ue, "srsUE did not start", 40)
        ue.require_running()
        run_in_real_time(ue.pid, priority=3)  # among equals, each finishes its batch of samples
        self._mixer.add_ue(ue.radio)
        self.run_until(lambda: self._mixer.ue_on_air, "srsUE's radio did not start", 10)

    def _disconnect_ue(self, values: Values) -> None:
        self._switch_off()

    def _camp_ue(self, values: Values) -> None:
        self._idle_ue()

    def _send_uplink(self, values: Values) -> None:
        self._running_ue().host.send_uplink(values)

    def _return_ue(self, values: Values) -> None:
        ue = self._running_ue()
        self.run_until(
            lambda: ue.said(_SENT_AWAY) > self._commands_before, "srsUE did not leave", 5
        )
        self._serving = self._source
        self._only(self._source)

    def _trigger_handover(self, values: Values) -> None:
        self._approach(BEACON, {self._serving: 1.0, BEACON: _NEAR_BEACON}, arrives=False)

    def _move_ue(self, values: Values) -> None:
        target = self._named(values, "to")
        if target == self._serving:
            self._running_ue()
            self._only(target)
            self._recede()
        else:
            self._enbs[target].require_running()
            heard = {self._serving: _FADING, target: 1.0}
            self._approach(target, heard, arrives=values.get("arrives") != "no")

    def _recede(self) -> None:
        """The UE reports a cell again only after it has measured it below the threshold."""
        if self._reported:
            self._mixer.heard = {self._serving: 1.0} | dict.fromkeys(self._reported, _FAR)
            self._run_for(0.5)
            self._mixer.heard = {self._serving: 1.0}
            self._reported.clear()

    def _approach(self, target: str, heard: dict[str, float], *, arrives: bool) -> None:
        ue = self._running_ue()
        self._recede()
        self._source, self._commands_before = self._serving, ue.said(_SENT_AWAY)
        self._move = Move(self._commands_before, target if arrives else None)
        self._reported.add(target)
        self._mixer.heard = heard
        self._mixer.hearing = {self._serving, target} if arrives else {self._serving}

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
        if self._ue:
            if self._ue.crashed:
                self.trouble("srsUE crashed")
                self._output += f"{self._ue.name} had ended before it was switched off\n"
            self._ue.kill()
            self._output += self._ue.news()
        self._mixer.remove_ue()
        self._reported.clear()
        self._ue = self._move = None


if __name__ == "__main__":
    main(SrsranLab)
