"""What can go wrong with a system. A wrong argument is a plain ValueError."""


class MyostreamError(Exception):
    """The base of this package's errors."""


class UnreachableError(MyostreamError):
    """A request got no answer, so whether it took effect is unknown."""


class RefusedError(MyostreamError):
    """The server refused a request. The message is its own sentence."""

    def __init__(self, status: int, detail: str) -> None:
        super().__init__(detail)
        self.status = status

    @property
    def is_temporary(self) -> bool:
        """Whether the same request may succeed later."""
        return self.status in (408, 429) or self.status > 500


class TrainingError(MyostreamError):
    """A training job failed or was cancelled."""
