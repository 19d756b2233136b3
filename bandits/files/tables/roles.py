"""What the last stage decides: the part that each column plays."""

from dataclasses import dataclass, field

from bandits.files.tables.columns import Column


@dataclass
class Roles:
    ids: Column | None = None
    names: Column | None = None
    means: Column | None = None  # or the successes, or a log's observations
    trials: Column | None = None  # or the failures
    payoffs: Column | None = None
    arms: list[Column] = field(default_factory=list)  # in a log with a column an arm
    is_log: bool = False  # several rows may speak of one arm
    had_rivals: bool = False  # another column could have been the means

    @property
    def naming(self) -> Column | None:
        return self.ids or self.names
