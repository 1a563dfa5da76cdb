"""Finds the English that the firmware can show, in its source."""

import ast
import re
from functools import cache

from fieldcal._build.firmware_files import PACKAGE

# All of these packages' prose is for the operator. Of the others', only what is given to a speaker.
_SPEAKING = ("ui", "procedures", "instrument", "heat_sources")
_SPEAKERS = ("Fault", "BadSignal", "Damaged", "Phrase", "say")
_PROSE = re.compile(
    r"(?<![\w/.-])[A-Z][a-z]+(?![\w/])|[a-z]{2,}[,:.]? [a-z{]|\}[,:]? [a-z]{2,}|[a-z]{3} \(|^↑"
)
# Signs and names that read the same in Chinese.
_NEUTRAL = re.compile(r"\b(fieldcal|m[AV]|(Pt|Cu|Ni)\d+|Rtp|English|Hz|Eurotherm|Yudian)\b")


def _is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def _nodes(node):
    """Not docstrings or annotations, and not the parts of an f-string."""
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    if is_for_types or (isinstance(node, ast.Expr) and _is_text(node.value)):
        return
    yield node
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            is_part = isinstance(node, ast.JoinedStr) and _is_text(child)
            if isinstance(child, ast.AST) and field not in ("annotation", "returns") and not is_part:
                yield from _nodes(child)


def _strings(root):
    for node in _nodes(root):
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if _is_text(part) else "{}" for part in node.values)
        elif _is_text(node):
            yield node.value


def _alternatives(node):
    """The texts that an expression plainly stands for."""
    if isinstance(node, ast.IfExp):
        return _alternatives(node.body) + _alternatives(node.orelse)
    return [node.value] if _is_text(node) else []


def _called(node):
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def _option_labels(tree):
    """A table of options has pairs of a label and a value."""
    for statement in tree.body:
        for table in _nodes(statement) if isinstance(statement, ast.Assign) else ():
            rows = table.elts if isinstance(table, ast.Tuple) else ()
            if all(isinstance(row, ast.Tuple) and len(row.elts) == 2 for row in rows):
                yield from (label for row in rows for label in _alternatives(row.elts[0]))


def texts_in(tree, is_speaking=True):
    """Without the codes in square brackets."""
    said = [
        text
        for node in _nodes(tree)
        if _called(node) in _SPEAKERS and node.args
        for text in _alternatives(node.args[0])
    ]
    if is_speaking:
        said += _option_labels(tree)
        said += (text for text in _strings(tree) if _PROSE.search(_NEUTRAL.sub("", text)))
    return {text for text in said if re.search("[a-z]{2}", _NEUTRAL.sub("", text)) and text[0] != "["}


@cache
def sources():
    """Parsed, by their path in the package."""
    return {
        path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8"))
        for path in sorted(PACKAGE.rglob("*.py"))
    }


def _is_speaking(path):
    return path.startswith(_SPEAKING) and not any(
        name in path for name in ("specifications", "free_text", "cautions")
    )


def firmware_texts():
    """Each with its file."""
    return {
        text: path
        for path, tree in sources().items()
        for text in texts_in(tree, _is_speaking(path))
        if not path.startswith("language/")
    }


def literals(top=""):
    """Every string in the files whose paths begin so."""
    return {text for path, tree in sources().items() if path.startswith(top) for text in _strings(tree)}


def texts_with_values():
    """Each text that is given straight to a method or a class, and how many values follow it there."""
    for tree in sources().values():
        for call in _nodes(tree):
            is_direct = _called(call) and (isinstance(call.func, ast.Attribute) or _called(call)[0].isupper())
            if is_direct and not any(isinstance(one, ast.Starred) for one in call.args):
                for place, argument in enumerate(call.args, 1):
                    if _is_text(argument) and "{}" in argument.value:
                        yield argument.value, len(call.args) - place
                        break


def soft_key_labels():
    """Those of every tuple of capitalised texts that is no row of a table."""
    for path, tree in sources().items():
        tuples = [node for node in _nodes(tree) if isinstance(node, ast.Tuple) and _is_speaking(path)]
        rows = [row for node in tuples for row in node.elts]
        for node in tuples:
            labels = [label for one in node.elts for label in _alternatives(one) or ["?"]]
            if node not in rows and all(re.match(r"[A-Z\d]|$", label) for label in labels):
                yield from labels


def first_arguments(path, function):
    calls = (node for node in _nodes(sources()[path]) if _called(node) == function)
    return {text for call in calls for text in _alternatives(call.args[0])}


def members(path, key):
    """The texts that the file's dictionaries have under a key."""
    return {
        text
        for node in _nodes(sources()[path])
        if isinstance(node, ast.Dict)
        for name, value in zip(node.keys, node.values, strict=True)
        if _alternatives(name) == [key]
        for text in _alternatives(value)
    }


def negative_constants(top):
    text = "\n".join(ast.unparse(tree) for path, tree in sources().items() if path.startswith(top))
    return set(re.findall(r"const\((-\d+)\)", text))
