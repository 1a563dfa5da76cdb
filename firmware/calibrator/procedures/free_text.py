"""What a task's own words say about its budget: a component's name, and a standard's `accuracy`.

A task that states `covers` and `uncertainty` needs neither. docs/budgets.md lists the words.
"""

from calibrator import const
from calibrator.numeric.ratio import Ratio
from calibrator.numeric.text import parse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.procedures.component import Component
    from calibrator.procedures.task import Task

# Each is looked for anywhere in a name. One with a space before it must begin a word.
_OTHER = const(
    "self heat|immers|heat loss|conduct| lead|interpol|hyster|resolut|repeatab|ambient| room|"
    "自热|浸|漏热|导热|引线|分辨|重复|环境|室温"
)
_JUNCTION = const("junction| cj| rj| ice|冰|冷端|参考端")
_CABLE = const("cable|extension|导线")
_SOURCE = const("source| src|simulat|信号源|标准源|电阻箱|输入")
_METER = const("current|ammeter|output m|电流")
_READOUT = const(
    "electric|measur|multimeter|voltmeter| dmm| dvm| meter|readout|bridge|电测|用表|电压表|电桥|测量"
)
_HEAT_SOURCE = const("bath|furnace| oven|chamber|block| well|heat source|槽|炉|箱|干体|恒温|温度源|热源")
_UNIFORMITY = const("uniform|gradient|homogen|axial|radial|温场|均匀|温差")
_STABILITY = const("stabil|fluctu|波动|稳定")
_DRIFT = const("drift|ageing| aging|漂移")
_REFERENCE = const(" ref|standard|prt|thermo|probe|标准|铂|偶")
_CERTIFICATE = const(" cert|calibration|traceab|证书|溯源|定值")
# Full-width and other forms, and what each stands for.
_FORMS = const(
    "０0|１1|２2|３3|４4|５5|６6|７7|８8|９9|．.|＝=|（(|）)|，,|；;|ｕu|Ｕu|ｋk|Ｋk|℃°c|℉°f|º°|˚°|　| "
)


def covered_by(component: "Component", task: "Task") -> list[str]:
    """A name that says nothing gives "unnamed": it counts with the reference, the source or the meter."""
    name = " " + component.name.lower().replace("-", " ").replace("_", " ").replace("(", " ").replace(
        "/", " "
    )

    def has(words: str) -> bool:
        return any(word in name for word in words.split("|"))

    if component.is_type_a or has(_OTHER):
        return []
    if task.is_sourced:
        if has(_DRIFT):
            return []
        tests = ((_SOURCE, "source"), (_JUNCTION, "junction"), (_CABLE, "cable"))
        found = [effect for words, effect in tests if has(words)]
        return found or ["meter" if has(_METER) else "readout" if has(_READOUT) else "unnamed"]

    is_reference = has(_REFERENCE) or any(" " + one.id.lower() in name for one in task.references)
    if has(_HEAT_SOURCE) or (not is_reference and (has(_UNIFORMITY) or has(_STABILITY))):
        if has(_UNIFORMITY) == has(_STABILITY):
            return ["heat-source"]
        return ["uniformity" if has(_UNIFORMITY) else "stability"]
    if has(_DRIFT) or has(_STABILITY):
        return ["drift"]
    if has(_JUNCTION) or has(_CABLE):
        return []
    if has(_METER) or has(_READOUT):
        return ["meter" if has(_METER) else "readout"]
    is_certificate = has(_CERTIFICATE) or (is_reference and (component.is_expanded or len(name.split()) == 1))
    return ["reference" if is_certificate or component.fixed_points else "unnamed"]


def stated_variance(accuracy: str) -> "Ratio | None":
    """In K², from "U = 0.05 °C (k=2)" among other words, or from nothing but "±0.1 °C"."""
    text = accuracy.lower()
    for form in _FORMS.split("|"):
        text = text.replace(form[:1], form[1:])
    if text.count("u=") == 1:
        amount, _, factor = text.partition("u=")[2].partition("k=")
        divisor = _leading_number(factor)[0] if factor else Ratio(2)
        divisor = divisor and divisor.squared()
    elif text.partition("±")[0] in ("", "mpe", "mpe:", "mpe="):
        amount, divisor = text.partition("±")[2], Ratio(3)
    else:
        return None
    value, rest = _leading_number(amount.replace("±", ""))
    kelvins = {"°c": Ratio(1), "c": Ratio(1), "°f": Ratio(5, 9), "k": Ratio(1), "mk": Ratio(1, 1000)}.get(
        rest.rstrip("(,;")
    )
    if not (value and kelvins and divisor and divisor.numerator):
        return None
    return (value * kelvins).squared().over(divisor)


def _leading_number(text: str) -> "tuple[Ratio | None, str]":
    rest = text.encode().lstrip(b"0123456789.,").decode()
    try:
        return parse(text[: len(text) - len(rest)].rstrip(",.").replace(",", ".")), rest
    except ValueError:
        return None, rest
