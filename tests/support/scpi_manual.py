"""docs/scpi.md, and the headers in its tables."""

import re
from pathlib import Path

MANUAL = (Path(__file__).parents[2] / "docs/scpi.md").read_text("utf-8")
_FIRST_COLUMNS = "".join(re.findall(r"^\| `[^|]*", MANUAL, re.M))
AS_PRINTED = re.findall(r"`(\*?[A-Z][\w:\[\]#]+\??)[ `]", _FIRST_COLUMNS)
# In their long form.
HEADERS = sorted({re.sub(r"[\[\]#]", "", header) for header in AS_PRINTED})
