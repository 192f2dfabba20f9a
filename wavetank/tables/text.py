"""Text files, as editors, spreadsheets and data loggers save them."""

import codecs
import re
from pathlib import Path

from wavetank.errors import InputError
from wavetank.wording import closest

MEGABYTE = 2**20
ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\x1a]")

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a spreadsheet or a zip archive, but no sound .xlsx table",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file, or one with a password",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5.0": "a MATLAB file",
    b"MATLAB 7.3": "a MATLAB file",
    b"\x93NUMPY": "a NumPy file",
    b"\x1f\x8b": "a gzip archive",
    b"{\\rtf": "a rich-text file",
}


def read_text(path: Path, max_bytes: int) -> str:
    """A file's text, with plain spaces and line ends."""
    content = _read_bytes(path, max_bytes)
    for signature, description in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise InputError(f"{path} is {description}. Give a plain text file.")
    text = _decode(content).rstrip("\0")
    if "\0" in text:
        raise InputError(f"{path} holds binary data. Give a plain text file.")
    return tidy(text)


def tidy(text: str) -> str:
    """Text without the differences that cannot be seen on a screen."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text.replace("\x1a", "")
    return INVISIBLE.sub("", ODD_SPACES.sub(" ", text))


def _read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. {_remedy_for_missing(path)}") from None
    except IsADirectoryError:
        raise InputError(f"{path} is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"{str(path)!r} is not a possible file name.") from None
    if len(content) > max_bytes:
        raise InputError(f"{path} is over the limit of {max_bytes // MEGABYTE} MB. Shorten it.")
    return content


def _remedy_for_missing(path: Path) -> str:
    if "\\" in path.name:
        return "Write / between folders."
    try:
        match = closest(path.name, (entry.name for entry in path.parent.iterdir()))
    except OSError:
        return "Check the folder's name."
    return f"Did you mean {match}?" if match and match != path.name else "Check the name."


def _decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    # Unmarked UTF-16 shows as a zero in every other byte.
    even, odd = content[0:400:2], content[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # Code pages agree on digits and punctuation, so a wrong guess can change no number.
        return content.decode("utf-8", errors="surrogateescape").translate(_STRAY_BYTES)
