import pytest

from support.documents import compared, squeezed, text_of


@pytest.mark.parametrize(
    ("written", "english", "chinese"),
    [
        ("±(0.5%FS+1字)", "±(0.5 % of span + 1 digit)", "±(0.5 %量程 + 1 个字)"),
        (
            "max(class A + 0.1 °C, 30 digits)",
            "±(Class A + 0.1 °C) or ±30 digits, whichever is greater",
            "±(A 级 + 0.1 °C) 或 ±30 个字，取较大者",
        ),
    ],
)
def test_every_term_is_printed_and_no_standard_is_credited_with_a_sum(written, english, chinese):
    record = compared(unit=f"resolution = 0.01\nsensor = 'Pt100'\ntolerance = '{written}'")
    for language, wanted in (("en", english), ("zh", chinese)):
        text = squeezed(text_of(record, language=language))
        assert squeezed(wanted) in text
        assert "IEC60751" not in text
