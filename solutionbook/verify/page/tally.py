"""What has been looked at on a page, and what was wrong."""

from enum import Enum


class Item(Enum):
    """A kind of printed thing. The value is what the page's checks call it."""

    TABLE = "tables"
    DIAGRAM = "diagrams"
    ARROW = "drawn forces"
    FORMULA = "formulas in letters"
    SENSE = "senses"


class Tally:
    def __init__(self) -> None:
        self.seen: set[Item] = set()
        self.faults: list[str] = []

    def note(self, item: Item, sound: bool, fault: str) -> None:
        self.seen.add(item)
        if not sound:
            self.faults.append(fault)
