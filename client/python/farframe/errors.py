"""What the package raises and warns."""
import warnings


def printable(text: str) -> str:
    """Escapes controls, so that a scene's names cannot act on a terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


class Error(Exception):
    """One sentence with the cause and the remedy. `code` names a gRPC status, such as "NOT_FOUND"."""

    def __init__(self, message: str, code: str = "INVALID_ARGUMENT") -> None:
        super().__init__(printable(message))
        self.code = code


class SceneWarning(UserWarning):
    """Something in a scene was skipped or repaired, or a frame ran into a limit."""


def warn(sentence: str) -> None:
    warnings.warn(printable(sentence), SceneWarning, stacklevel=3)
