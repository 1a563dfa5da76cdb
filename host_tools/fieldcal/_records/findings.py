"""A record's deviations, warnings and checks in words, in English and Chinese."""

from typing import Any

LANGUAGES = ("en", "zh")

STAGES = {"as-found": ("as found", "调整前"), "as-left": ("as left", "调整后")}
CHECKS = {
    "acclimatised": ("One hour in the room beforehand", "校准前在室内放置 1 h"),
    "wick-and-globe-off": ("Wick and globe taken off", "取下纱布和黑球"),
    "chamber-light-off": ("Chamber light off", "关闭试验箱照明"),
    "appearance": ("Appearance", "外观"),
    "display": ("Display and keys", "显示功能"),
    "insulation": ("Insulation resistance", "绝缘电阻"),
    "insulation-signal-case": ("Insulation, signal terminals to case", "绝缘电阻（输入、输出端子与外壳）"),
    "insulation-supply-case": ("Insulation, supply to case", "绝缘电阻（电源端子与外壳）"),
    "insulation-signal-supply": (
        "Insulation, signal terminals to supply",
        "绝缘电阻（输入、输出端子与电源端子）",
    ),
    "insulation-input-output": ("Insulation, input to output", "绝缘电阻（输入端子与输出端子）"),
    "supply": ("Supply voltage", "供电电压"),
    "warm-up": ("Warm-up", "预热"),
}
_FINDINGS = {
    "outside-scope": ("a point lies outside the specification's scope", "校准点超出规范的适用范围"),
    "resolution-outside-scope": (
        "the resolution is finer than the specification covers",
        "分辨力超出规范的适用范围",
    ),
    "limit-not-a-point": (
        "the points do not include both limits of the range",
        "校准点未包括测量范围的上限和下限",
    ),
    "zero-not-a-point": ("the points do not include 0 °C", "校准点未包括 0 °C"),
    "too-few-points": ("fewer points than the specification asks", "校准点少于规范的要求"),
    "uneven-points": ("the points are not evenly spread", "校准点分布不均匀"),
    "points-not-taken": ("no readings at {points} °C", "{points} °C 未校准"),
    "room-temperature": (
        "the room was at {value} °C, outside {low} to {high} °C",
        "环境温度为 {value} °C，超出 {low} °C～{high} °C",
    ),
    "room-humidity": (
        "the room was at {value} %RH, outside {low} to {high} %RH",
        "相对湿度为 {value} %，超出 {low} %～{high} %",
    ),
    "gate-skipped": ("readings were taken before they were steady", "未达到稳定条件即读数"),
    "too-few-readings": ("fewer readings than the specification asks", "读数次数少于规范的要求"),
    "off-point": (
        "the actual temperature was {value} °C off the point; the limit is {limit} °C",
        "实际温度偏离校准点 {value} °C，限值为 {limit} °C",
    ),
    "changed-while-reading": (
        "the temperature changed by {value} °C during the readings; the limit is {limit} °C",
        "读数期间温度变化 {value} °C，限值为 {limit} °C",
    ),
    "check-skipped": ("{check}: not checked", "{check}：未检查"),
    "check-not-met": ("{check}: the specification's condition was not met", "{check}：不满足规范的条件"),
    "rtp-not-measured": (
        "Rtp of {standard} was not measured after the run; its certificate's value was used",
        "校准后未测量 {standard} 的 Rtp，采用其证书值",
    ),
    "rtp-not-steady": ("Rtp was read before it was steady", "Rtp 未稳定即读数"),
    "standard-overdue": ("{standard} was due for calibration on {due}", "{standard} 的有效期已于 {due} 届满"),
    "standard-too-coarse": (
        "the standards' U is over 1/{ratio} of the tolerance",
        "标准器的扩展不确定度大于允许误差的 1/{ratio}",
    ),
    "calibrator-unadjusted": (
        "the calibrator was unadjusted, so its stated accuracy does not hold",
        "校验仪未经调整，其标称准确度不适用",
    ),
    "calibrator-overdue": (
        "the calibrator was due for adjustment on {due}",
        "校验仪的调整有效期已于 {due} 届满",
    ),
    "no-budget": (
        "the task has no budget, so U leaves out the reference and the heat source",
        "任务未给出不确定度分量，U 未包含标准器和恒温设备的影响",
    ),
}


def check_name(check: str, language: str) -> str:
    return CHECKS[check][LANGUAGES.index(language)] if check in CHECKS else check


def finding_text(finding: dict[str, Any], language: str) -> str:
    """A deviation or warning, led by the unit, stage and point that it concerns."""
    index = LANGUAGES.index(language)
    comma, colon = ((", ", ": "), ("，", "："))[index]
    facts = dict(finding, points=comma.join(finding.get("points", ())))
    if "check" in finding:
        facts["check"] = check_name(finding["check"], language)
    place = [finding.get("unit", ""), finding["point"] + " °C" if "point" in finding else ""]
    if finding.get("unit") == "reference" and language == "zh":
        place[0] = "标准器"
    if finding.get("stage") == "as-left":
        place.append(STAGES["as-left"][index])
    if finding["kind"] in _FINDINGS:
        text = _FINDINGS[finding["kind"]][index].format(**facts)
    else:
        # From a newer firmware: unworded, but never left out.
        own = (f"{key} = {finding[key]}" for key in finding if key not in ("kind", "unit", "point", "stage"))
        text = comma.join((finding["kind"].replace("-", " "), *own))
    return comma.join(filter(None, place)) + colon + text if any(place) else text


def finding_texts(findings: list[dict[str, Any]], language: str) -> list[str]:
    """Findings that differ in nothing but their point become one."""
    merged: dict[str, dict[str, Any]] = {}
    for finding in findings:
        key = finding_text(dict(finding, point="") if "point" in finding else finding, language)
        if key in merged and "point" in finding:
            merged[key]["point"] += ", " + finding["point"]
        else:
            merged[key] = dict(finding)
    return [finding_text(finding, language) for finding in merged.values()]
