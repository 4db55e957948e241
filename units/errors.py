"""The errors that users are meant to read."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""

    def within(self, source: str) -> "InputError":
        """The same error, with the name of its file in front."""
        return InputError(f"{source}: {self}")


class ServiceError(RuntimeError):
    """A server did not start, stopped by itself, or cannot be reached."""


def quoted(value: object, limit: int = 60) -> str:
    """A user's value, short and printable enough to stand in a message."""
    text = str(value)
    return repr(text if len(text) <= limit else text[:limit] + "…")
