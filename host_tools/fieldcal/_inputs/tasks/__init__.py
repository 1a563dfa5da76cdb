"""Task files: from a technician's TOML to the stored form that the firmware runs."""

from pathlib import Path
from typing import Any

from fieldcal._errors import FieldcalError
from fieldcal._inputs.tasks.checks import check_task
from fieldcal._inputs.tasks.loading import load_tables, validated
from fieldcal._inputs.tasks.schema import TaskFile
from fieldcal._inputs.tasks.stored_form import stored_task


def read_task(path: Path, for_calibrator: bool = True) -> dict[str, Any]:
    """Raises FieldcalError with the file, the key and the cause."""
    tables = load_tables(path)
    usual_name = path.resolve().parent.name if path.stem.lower() == "task" else path.stem
    try:
        task = stored_task(validated(TaskFile, tables), usual_name)
        check_task(task, for_calibrator)
    except ValueError as error:
        raise FieldcalError(f"{path}: {error}") from error
    return task
