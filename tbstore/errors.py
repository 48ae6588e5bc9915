"""The errors that tbstore raises on purpose. Each message can be shown to a user as it is."""


class Error(Exception):
    """Something could not be done; the message says what and why."""


class UsageError(Error):
    """The arguments are wrong whatever the store and the files hold. The command line exits with status 2."""


class InputError(Error):
    """A file cannot be read. The message names the file, the place in it and the cause."""

    def __init__(self, source: object, cause: str, line: int | None = None) -> None:
        super().__init__(str(source), cause, line)
        self.source = str(source)
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        place = self.source if self.line is None else f"{self.source}, line {self.line}"
        return f"{place}: {self.cause}"


class NotFoundError(Error):
    """A store, version, sentence or discriminant does not exist."""


class ConflictError(Error):
    """A decision or verdict is refused, because it clashes with earlier work."""


class BusyError(Error):
    """Another process has held the store for longer than we wait."""
