"""Owns OpenAirInterface's eNB and UE for a whole run, and carries out what action.py passes on."""

from common.network import claim_gtp_address
from common.process import LabError, Program
from common.supervisor import Lab, Values, main, run_in_real_time
from programs import Enb, Ue

_RADIO_RUNS = "No connected device, generating void samples"
_RADIO_IS_LATE = "the radio has fallen behind"


class OaiLab(Lab):
    def __init__(self, arguments: list[str]) -> None:
        super().__init__()
        run_in_real_time(0, priority=2)
        self._claim = claim_gtp_address()
        self._address = self._claim.getsockname()[0]
        self._last_words = ""
        self._enb: Enb | None = None
        self._ue: Ue | None = None
        self.actions |= {
            "start-enb": self._start_enb,
            "restart-enb": self._start_enb,
            "open-x2": self._start_enb,
            "restart-s1": self._restart_s1,
            "connect-ue": self._connect_ue,
            "disconnect-ue": self._disconnect_ue,
            "camp-ue": self._camp_ue,
            "send-uplink": self._send_uplink,
        }

    def news(self) -> str:
        words, self._last_words = self._last_words, ""
        return words + "".join(each.news() for each in (self._enb, self._ue) if each)

    def close(self) -> None:
        self._disconnect_ue({})
        self._end(self._enb)
        self._enb = None

    def tick(self) -> None:
        super().tick()
        if self._ue and not self._ue.running:
            self.trouble(f"{self._ue.name} has crashed")
            self._disconnect_ue({})

    def _end(self, program: Program | None) -> None:
        if program:
            self._last_words += program.news()
            try:
                program.require_running()
            except LabError as ending:
                self._last_words += f"{ending}\n"
            program.kill()

    def _start_enb(self, values: Values) -> None:
        self.close()
        enb = self._enb = Enb(self._address, opens_x2=values["action"] == "open-x2")

        def started() -> int:
            enb.require_running()
            return enb.said(_RADIO_RUNS)

        self.run_until(started, "the eNB did not start", 60)

    def _restart_s1(self, values: Values) -> None:
        """The eNB connects again by itself, as long as it is alive."""
        if not (self._enb and self._enb.running):
            self._start_enb(values)

    def _connect_ue(self, values: Values) -> None:
        self._disconnect_ue(values)
        self._ue = Ue(self._address)

    def _camp_ue(self, values: Values) -> None:
        raise LabError("this UE has no idle mode: it answers no paging")

    def _send_uplink(self, values: Values) -> None:
        if not self._ue:
            raise LabError("the UE is switched off")
        self._ue.host.send_uplink(values)

    def _disconnect_ue(self, values: Values) -> None:
        if self._ue and self._ue.said(_RADIO_IS_LATE):
            self.trouble("the machine was too busy for the radio to keep time")
        self._end(self._ue)
        self._ue = None


if __name__ == "__main__":
    main(OaiLab)
