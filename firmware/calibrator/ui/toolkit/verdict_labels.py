"""The verdicts as a screen has them."""

VERDICTS = (
    ("", None),
    ("pass", "pass"),
    ("adj.pass", "pass-as-left"),
    ("c.pass", "conditional-pass"),
    ("unsure", "undetermined"),
    ("incomplete", "incomplete"),
    ("c.fail", "conditional-fail"),
    ("fail", "fail"),
)
