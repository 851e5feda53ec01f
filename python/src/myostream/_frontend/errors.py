"""The refusal of a recipe."""

from myostream._errors import MyostreamError


class UnsupportedRecipeError(MyostreamError):
    """The card names a filter, feature or representation that this package cannot compute."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"this package cannot compute {what}; upgrade it, or run 'myostream predict'"
        )
