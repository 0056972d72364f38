"""What the outputs call the device and the other ends."""

from s1tester.results.model import Party, Run


def device_name(run: Run) -> str:
    if run["simulated"]:
        return "Built-in simulated eNB"
    declared = {label.lower(): text for label, text in run["declared"].items()}
    words = [declared[label] for label in ("vendor", "model", "firmware") if declared.get(label)]
    names = [text for label, text in run["observed"].items() if "name" in label.lower()]
    return " ".join(words or names[:1]) or "eNB"


def roles_of(run: Run) -> dict[Party, str]:
    if run["kind"] == "audit":
        return {"mme": "captured", "enb": "captured", "neighbour": "captured"}
    enb = "simulated" if run["simulated"] else "under test"
    return {"mme": "tester", "enb": enb, "neighbour": "tester"}
