"""Bytes and text from files and standard input, within the limits."""

import codecs
import io
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass

from fscreen_cli.analysis.errors import InputError
from fscreen_cli.readers import limits

STDIN = "-"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"<(?:\?xml[^>]*?encoding|meta[^>]*?charset)\s*=\s*[\"']?([\w.-]+)", re.I)


def _ignore(message: str) -> None:
    """The default for callers that have nowhere to show a warning."""


@dataclass(frozen=True)
class Reading:
    """What the user said about the files, and where to send warnings about them."""

    encoding: str | None = None
    decimal: str | None = None
    warn: Callable[[str], None] = _ignore


@dataclass(frozen=True)
class File:
    name: str
    data: bytes
    reading: Reading

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].lower()

    @property
    def stem(self) -> str:
        return os.path.splitext(os.path.basename(self.name))[0].strip("<>")

    def warn(self, message: str, line: int | None = None) -> None:
        self.reading.warn(f"{self.name}{f':{line}' if line else ''}: {message}")

    def text(self) -> str:
        """Decoded, with every line ending as a line feed."""
        encoding = self.encoding()
        try:
            text = self.data.decode(encoding)
        except UnicodeError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            message = f"The file is not valid {encoding}. Save it as UTF-8, or give --encoding."
            raise InputError(message, line) from None
        if text.count("\0", 0, 4096) > 8:
            raise InputError("This is a binary file of a kind that fscreen does not read.")
        if encoding == "latin-1":
            text = self.data.decode("cp1252", errors="replace")
        return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")

    def encoding(self) -> str:
        for mark, name in _MARKS:
            if self.data.startswith(mark):
                return name
        if self.reading.encoding:
            return known_encoding(self.reading.encoding)
        head = self.data[:2048]
        for offset, name in enumerate(("utf-16-be", "utf-16-le")):
            if head[offset::2].count(0) > len(head) / 4 > head[1 - offset :: 2].count(0):
                return name
        if self.data.isascii() or _decodes(self.data, "utf-8"):
            return "utf-8"
        if (declared := _DECLARED.search(head)) and _decodes(self.data, declared[1].decode()):
            return declared[1].decode()
        self.warn(
            "The file is not UTF-8, so it was read in the Western Windows code page (cp1252). "
            "If names look wrong, give --encoding."
        )
        return "cp1252" if _decodes(self.data, "cp1252") else "latin-1"


def known_encoding(name: str) -> str:
    if not _decodes(b"    ", name):
        raise InputError(f"--encoding is '{name}', but it must name one, such as cp1251 or gbk.")
    return name


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (UnicodeError, LookupError):
        return False
    return True


def load(path: str, reading: Reading, limit: int = limits.FILE_BYTES) -> File:
    try:
        if path == STDIN:
            data = sys.stdin.buffer.read(limit + 1) if sys.stdin else b""
        else:
            check_size(os.stat(path).st_size, limit)
            with open(path, "rb") as stream:
                data = stream.read(limit + 1)
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}. Check its path.") from None
    check_size(len(data), limit)
    if not data or data.isspace():
        raise InputError("The file is empty, so there is nothing to check.")
    return File(display_name(path), data, reading)


def display_name(path: str) -> str:
    return "<stdin>" if path == STDIN else os.fsencode(path).decode(errors="replace")


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"The file is larger than the limit of {limit // limits.MEGABYTE} MB for its kind. "
            "Split it into smaller files."
        )


def archive_members(file: File) -> list[str]:
    """The names in a zip container, once it is known to unpack within the limit."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError("The file is damaged or cut short. Save it again.") from None
    if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to more than the limit of {limits.UNPACKED_BYTES // limits.MEGABYTE}"
            " MB. Save the tables alone in a new file, or as CSV."
        )
    return [member.filename for member in members]
