"""The due list."""

from datetime import date

from fieldcal._lab.register.entries import Due
from fieldcal._lab.register.folder import Laboratory
from fieldcal._lab.register.standards import all_standards
from fieldcal._lab.register.values import day_of

_INSTRUMENTS = """
SELECT id, tag, customer, serial, name, last, due, is_simulated, verdict, last < newest
FROM instruments JOIN (
    SELECT tag_key, customer_key, is_simulated, max(last) AS newest FROM instruments
    GROUP BY tag_key, customer_key, is_simulated
) USING (tag_key, customer_key, is_simulated)
WHERE calibration_count AND NOT is_retired
"""


def due_list(lab: Laboratory, on: date) -> list[Due]:
    """Every instrument and standard in use, the soonest first, and then those with no due date.

    One is overdue from the day after its due date.
    """
    today = on.isoformat()
    found = [
        Due(
            "instrument", number, tag, customer, serial, name, day_of(last), day_of(due),
            due is not None and due < today, bool(is_simulated), verdict, bool(has_successor),
        )
        for number, tag, customer, serial, name, last, due, is_simulated, verdict, has_successor
        in lab.db.execute(_INSTRUMENTS)
    ]  # fmt: skip
    found += [
        Due(
            "standard", one.id, one.tag, "", one.serial, one.name,
            one.certificates[-1].calibrated if one.certificates else None, one.due,
            one.due is not None and one.due < on, one.is_simulated, None, False,
        )
        for one in all_standards(lab)
        if not one.is_retired
    ]  # fmt: skip
    return sorted(found, key=lambda one: (one.due or date.max, one.tag, one.customer, one.serial))
