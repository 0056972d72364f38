"""An eNB across its associations: who it is, and what the profile declares of it."""

from dataclasses import dataclass, field

from s1tester.checks.breach import Severity
from s1tester.checks.identities import EnbId
from s1tester.profile.model import Cell, Enb, allowed_algorithms


@dataclass(eq=False)
class Site:
    declared: Enb = field(default_factory=Enb)
    id: EnbId | None = None
    has_an_mme: bool = False
    narrowband: bool = False  # it has told of NB-IoT cells, whose RRC is another

    def identify(self, identity: EnbId) -> None:
        """A profile whose cells are all another eNB's says nothing of this one."""
        self.id = identity
        cells = self.declared.cells
        if cells and not any(identity.owns(cell.id) for cell in cells):
            self.declared = Enb()

    def has(self, feature: str) -> bool:
        return feature in self.declared.features

    def is_of_release(self, release: int) -> bool:
        return (self.declared.release or 0) >= release

    def cell(self, number: int | None) -> Cell | None:
        for cell in self.declared.cells:
            if cell.id == number:
                return cell
        return None

    def lacks_cell(self, number: int) -> bool:
        if self.id is None:  # the profile may then be another eNB's
            return False
        return not self.id.owns(number) or bool(self.declared.cells and not self.cell(number))

    def allowed(self, family: str, cell: int | None) -> list[str] | None:
        """The algorithms of EEA or EIA. None where that is not declared, or the cell is unknown."""
        declared = self.cell(cell)
        if self.declared.cells and declared is None:
            return None
        return allowed_algorithms(self.declared, declared, family)

    @property
    def severity_for_cells(self) -> Severity:
        """A HeNB gateway passes for an eNB, and has cells whose ids do not begin with its own."""
        return "fail" if self.declared.cells else "warn"
