"""What stands in the way of issuing, in English and Chinese."""

import copy
from typing import NamedTuple

from fieldcal._documents.calibration import Calibration
from fieldcal._documents.required import GAP_KEY, absent_details
from fieldcal._documents.words import Words
from fieldcal._lab.issuing.archive import Certificate
from fieldcal._lab.register.values import key
from fieldcal._records.findings import LANGUAGES

_TEXTS = {
    "missing": ("missing: {}", "缺少：{}"),
    "budget": ("the uncertainty budget is incomplete: {}", "不确定度评定不完整：{}"),
    "standard": ("a standard was not in date: {}", "标准器不在有效状态：{}"),
    "approver": ("missing: the approver", "缺少：批准人"),
    "day": ("missing: the date of issue", "缺少：签发日期"),
    "early": ("the date of issue, {}, is before the calibration of {}", "签发日期 {} 早于校准日期 {}"),
    "no-results": ("there are no results to certify", "没有可出具证书的结果"),
    "reason": ("an amendment needs its reason", "更改证书须说明原因"),
    "no-amendment": ("a reason is given, but no certificate to replace", "已填写原因，但未指明被替代的证书"),
    "unknown": ("this laboratory has issued no certificate {}", "本实验室未签发过编号为 {} 的证书"),
    "replaced": ("{} was already replaced by {}; amend that one", "{} 已被 {} 替代，请更改后者"),
    "other": (
        "{} is of {}, serial number {}, which is no instrument of this record",
        "{} 的被校对象为 {}（出厂编号 {}），不在本记录中",
    ),
    "several": (
        "{} would be replaced by several certificates; choose one instrument by its tag",
        "{} 将被多份证书替代，请按位号选定一台仪器",
    ),
    "simulated": (
        "{} and this record are not both real or both simulated",
        "{} 与本记录一个为实测、一个为模拟，不能相互替代",
    ),
    "before": ("the date of issue is before that of {}, which is {}", "签发日期早于 {} 的签发日期 {}"),
}


class Obstacle(NamedTuple):
    """`key` is its place in a details file, or budget, standards, results, amends or reason."""

    key: str
    en: str
    zh: str


def obstacle(place: str, kind: str, *values: object) -> Obstacle:
    return Obstacle(place, *(text.format(*values) for text in _TEXTS[kind]))


def of_calibration(job: Calibration) -> list[Obstacle]:
    english, chinese = (_causes(job, language) for language in LANGUAGES)
    return [Obstacle(place, en, zh) for (place, en), (_, zh) in zip(english, chinese, strict=True)]


def _causes(job: Calibration, language: str) -> list[tuple[str, str]]:
    job = copy.copy(job)
    job.say = Words(language, job.is_field_check, job.scale.symbol)
    causes = [(one.key, "missing", one.text) for one in absent_details(job)]
    causes += [(GAP_KEY, "budget", text) for text in job.gap_texts()]
    causes += [("standards", "standard", text) for text in job.breaks_in_traceability(language)]
    return [(place, _TEXTS[kind][LANGUAGES.index(language)].format(text)) for place, kind, text in causes]


def of_approval(job: Calibration, day: str) -> list[Obstacle]:
    found = [] if job.certificate.get("approved_by") else [obstacle("certificate.approved_by", "approver")]
    # The simulator's clock runs ahead, often into the next day.
    earliest = job.first_day if job.is_simulated else job.last_day
    if not day:
        found.append(obstacle("certificate.issued", "day"))
    elif day < earliest:
        found.append(obstacle("certificate.issued", "early", day, earliest))
    return found


def is_about(old: Certificate, job: Calibration) -> bool:
    """An amendment may put a serial number, a tag or a customer right, but not all of them at once."""
    has_tag = bool({key(unit["tag"]) for unit in job.units} & set(map(key, old.tags)))
    if job.record["sha256"] == old.record_sha256:
        return has_tag
    has_serial = key(job.units[0].get("serial", "")) == key(old.serial)
    return has_tag + has_serial + (key(job.customer.get("name", "")) == key(old.customer)) >= 2


def of_amendment(old: Certificate, jobs: list[Calibration], day: str) -> list[Obstacle]:
    if old.replaced_by:
        return [obstacle("amends", "replaced", old.number, old.replaced_by)]
    if not jobs:
        return [obstacle("amends", "other", old.number, ", ".join(old.tags), old.serial)]
    if jobs[0].is_simulated != old.is_simulated:
        return [obstacle("amends", "simulated", old.number)]
    return [obstacle("certificate.issued", "before", old.number, old.issued)] if "" < day < old.issued else []
