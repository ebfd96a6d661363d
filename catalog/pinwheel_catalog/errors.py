"""Every error the library raises on purpose."""


class PinwheelError(Exception):
    """Base class. The message names the value at fault and the cure."""


class InputError(PinwheelError, ValueError):
    """A value that cannot be read, or a request that cannot be met."""


class FileError(PinwheelError):
    """A file or database that cannot be read or written."""


class LayoutError(PinwheelError):
    """The verifier refused a layout: a fault in this program, never in the input."""


def quoted(value: object, longest: int = 60) -> str:
    """A user's value, made short and printable for a one-line message."""
    text = str(value)
    return repr(text if len(text) <= longest else text[: longest - 3] + "...")
