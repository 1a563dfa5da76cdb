"""Finds the English that the firmware can show, in its source."""

import ast
import re

from fieldcal._build.firmware_files import PACKAGE

# All of these packages' prose is for the operator. Of the others, only the text of a Fault is.
_SPEAKING = ("ui", "procedures", "instrument")
_FAULTS = ("Fault", "BadSignal", "Damaged")
_PROSE = re.compile(
    r"(?<![\w/.-])[A-Z][a-z]+(?![\w/])|[a-z]{2,}[,:.]? [a-z{]|\}[,:]? [a-z]{2,}|[a-z]{3} \(|^↑"
)
# Signs and names that read the same in Chinese.
_NEUTRAL = re.compile(r"\b(fieldcal|m[AV]|(Pt|Cu|Ni)\d+|Rtp|English|Hz)\b")


def _text(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return re.sub(r"\{\w*\}", "{}", node.value)


def _strings(node):
    """Not docstrings, annotations, or names of classes."""
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str)):
        yield _text(node)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for field, value in ast.iter_fields(node):
            if field not in ("annotation", "returns") and not _is_type_checking(node):
                for child in value if isinstance(value, list) else [value]:
                    if isinstance(child, ast.AST):
                        yield from _strings(child)


def _is_type_checking(node):
    return isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"


def _is_screen(text):
    """Such as "menus main"."""
    return re.match("=?[a-z_]+ ", text) and (PACKAGE / "ui" / f"{text.lstrip('=').split()[0]}.py").exists()


def texts_in(source, is_speaking=True):
    tree = ast.parse(source)
    faults = [one for one in ast.walk(tree) if isinstance(one, ast.Call) and ast.unparse(one.func) in _FAULTS]
    for root in [tree] if is_speaking else faults:
        for text in _strings(root):
            if _is_screen(text) or re.search("[\u4e00-\u9fff]", text.replace("中文>", "")):
                continue
            if re.search(r"\w>|°.?>|…>|Ω>", text):
                labels = [label.partition(">")[0] for label in text.split("|")]
                yield from (label for label in labels if re.search("[a-z]{3}", _NEUTRAL.sub("", label)))
            else:
                yield from (label for label in text.split("|") if _PROSE.search(_NEUTRAL.sub("", label)))


def firmware_texts():
    """Each with its file."""
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        name = path.relative_to(PACKAGE)
        is_speaking = name.parts[0] in _SPEAKING and "specifications" not in name.parts
        found |= dict.fromkeys(texts_in(path.read_text("utf-8"), is_speaking), name.as_posix())
    return found
