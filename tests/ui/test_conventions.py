"""What is the same on every screen, by the firmware's source and its catalogue."""

import ast

from fieldcal._simulator.bench.catalogue import entries
from ui.english_texts import sources


def misplaced_answers(tree):
    """The sets of soft keys whose Yes is not on F2, or has no refusal on F1."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Tuple | ast.List):
            labels = [getattr(one, "value", None) for one in node.elts]
            # A row of options is a label and its value.
            if (
                "Yes" in labels
                and True not in labels
                and (labels.index("Yes") != 1 or labels[0] not in ("No", "Cancel", "Later"))
            ):
                yield ast.unparse(node)


def test_a_misplaced_yes_is_noticed():
    tree = ast.parse('ask(("No", "Yes", "Skip")); ask(("Yes", "No")); ask((other, "Yes"))')
    assert list(misplaced_answers(tree)) == ["('Yes', 'No')", "(other, 'Yes')"]


def test_yes_is_always_f2():
    assert [(path, keys) for path, tree in sources().items() for keys in misplaced_answers(tree)] == []


def test_the_chinese_has_one_word_for_the_calibrator_and_one_for_a_step():
    others = ("校准仪", "阶跃", "步长")
    assert [entry.chinese for entry in entries() if any(word in entry.chinese for word in others)] == []
