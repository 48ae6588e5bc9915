"""What `mine` is asked for."""

from dataclasses import dataclass

from tbstore.errors import UsageError
from tbstore.files import Target

ALL_IDS = (0, (1 << 63) - 1)  # the widest range of sentence ids
_CHOICES = {
    "unit": ("words", "tokens", "lemmas", "tags"),
    "method": ("parsability", "suspicion"),
    "sort": (None, "parsability", "bound"),
}


@dataclass(frozen=True)
class MiningRequest:
    version: str
    min_failures: int
    limit: int | None
    unit: str
    errors: bool
    timeouts: bool
    rejected: bool
    method: str
    sort: str | None
    fold: bool
    examples: int
    since: str | None
    plot: Target | None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (given := getattr(self, name)) not in choices:
                raise UsageError(f"there is no {name} {given!r}; choose from {', '.join(filter(None, choices))}")
        if self.min_failures < 1:
            raise UsageError(f"the least number of failures must be 1 or more, not {self.min_failures}")
        if (self.limit or 0) < 0 or self.examples < 0:
            raise UsageError("the numbers of rows and of examples cannot be negative")
        if self.since is not None and (self.method != "parsability" or self.sort or self.plot):
            raise UsageError("--since goes with no other method, sort or plot")

    @property
    def counting(self) -> dict[str, object]:
        """The parameters that choose the sentences."""
        return {"version": self.version, "errors": self.errors, "timeouts": self.timeouts, "rejected": self.rejected}
