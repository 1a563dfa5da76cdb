"""A laboratory's folder and its database: opening, transactions, files and the log."""

import getpass
import os
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from types import TracebackType
from typing import Self

from fieldcal._errors import FieldcalError

FORMAT = 1
DATABASE = "register.sqlite"
RECORDS = "records"

_APPLICATION_ID = int.from_bytes(b"fcal")
_SCHEMAS = (Path(__file__).with_name("schema.sql"), Path(__file__).parents[1] / "issuing" / "schema.sql")
_BUSY_SECONDS = 30


def current_user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


class Laboratory:
    """An open register, for one thread. Use it with `with`, which also words the database's errors.

    Without `create`, a folder that has no register reads as an empty one, and `exists` is False.
    """

    def __init__(self, folder: Path, create: bool = True) -> None:
        self.folder = folder
        self._file = folder / DATABASE
        if folder.exists() and not folder.is_dir():
            raise FieldcalError(f"{folder}: not a folder")
        self._refuse_lost_database()
        self.exists = create or self._file.exists()
        if create:
            folder.mkdir(parents=True, exist_ok=True)
        try:
            place = self._file if self.exists else ":memory:"
            self.db = sqlite3.connect(place, timeout=_BUSY_SECONDS, isolation_level=None)
        except sqlite3.Error as error:
            raise self._worded(error) from error
        self.db.row_factory = sqlite3.Row
        try:
            self._prepare()
        except BaseException as error:
            self.__exit__(type(error), error, None)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
        # Their subclasses are faults of the program, not of the file.
        if error and kind in (sqlite3.DatabaseError, sqlite3.OperationalError):
            raise self._worded(error) from error

    def close(self) -> None:
        self.db.close()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All or nothing, and one writer at a time: another waits. One inside another can fail alone."""
        is_inner = self.db.in_transaction
        self.db.execute("SAVEPOINT inner" if is_inner else "BEGIN IMMEDIATE")
        try:
            yield self.db
            self.db.execute("RELEASE inner" if is_inner else "COMMIT")
        except BaseException:
            # A full disk has rolled everything back already.
            if self.db.in_transaction:
                for statement in ("ROLLBACK TO inner", "RELEASE inner") if is_inner else ("ROLLBACK",):
                    self.db.execute(statement)
            raise

    def log(self, who: str, what: str) -> None:
        time = datetime.now().astimezone().isoformat(timespec="seconds")
        self.db.execute("INSERT INTO log (time, who, what) VALUES (?, ?, ?)", (time, who, what))

    def store(self, path: str, data: bytes) -> None:
        """Writes a file under the folder, whole or not at all, and waits until the disk has it."""
        target = self.folder / path
        target.parent.mkdir(parents=True, exist_ok=True)
        part = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            with part.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            part.replace(target)
        finally:
            part.unlink(missing_ok=True)
        if os.name == "posix":
            directory = os.open(target.parent, os.O_RDONLY)
            try:
                os.fsync(directory)
            finally:
                os.close(directory)

    @property
    def is_made_up(self) -> bool:
        return bool(self.db.execute("SELECT 1 FROM marks WHERE name = 'made_up'").fetchone())

    def _refuse_lost_database(self) -> None:
        """A new one would give out the certificates' numbers again."""
        is_lost = not (self._file.exists() and self._file.stat().st_size)
        if is_lost and any((self.folder / RECORDS).glob("*/*/*.json*")):
            raise FieldcalError(
                f"{self._file}: missing or empty, though the folder has records. Restore it from a backup, "
                f"or add {self.folder / RECORDS} to a new laboratory"
            )

    def _prepare(self) -> None:
        self.db.execute("PRAGMA foreign_keys = ON")
        if self._is_blank():
            with self.transaction():
                # Another process may have been first.
                if self._is_blank():
                    self._create()
        if self.db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
            raise FieldcalError(f"{self._file}: not a fieldcal register")
        if (found := self.db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise FieldcalError(
                f"{self._file}: register format {found} is newer than this fieldcal, "
                f"which reads up to {FORMAT}; upgrade it"
            )

    def _is_blank(self) -> bool:
        return not self.db.execute("SELECT 1 FROM sqlite_master").fetchone()

    def _create(self) -> None:
        # Not `executescript`, which would commit first.
        statement = ""
        for schema in _SCHEMAS:
            for line in schema.read_text(encoding="utf-8").splitlines(keepends=True):
                statement += line
                if sqlite3.complete_statement(statement):
                    self.db.execute(statement)
                    statement = ""
        self.db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        self.db.execute(f"PRAGMA user_version = {FORMAT}")

    def _worded(self, error: BaseException) -> FieldcalError:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith("SQLITE_BUSY"):
            return FieldcalError(
                f"{self._file}: another program has held it for {_BUSY_SECONDS} s; try again"
            )
        if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            return FieldcalError(f"{self._file}: damaged ({error}); restore it from a backup")
        return FieldcalError(f"{self._file}: {error}")
