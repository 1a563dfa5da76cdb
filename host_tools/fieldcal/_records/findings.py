"""A record's deviations, warnings and checks in words, in English and Chinese."""

from typing import Any

LANGUAGES = ("en", "zh")

STAGES = {"as-found": ("as found", "调整前"), "as-left": ("as left", "调整后")}
STROKES = {"up": ("up", "上行程"), "down": ("down", "下行程")}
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
    "burst-mode-off": ("Burst mode switched off for the readings", "读数时关闭突发模式"),
    "silent-bus": ("No HART traffic during the readings", "读数时回路无 HART 通信"),
    "no-early-change": ("No change of the contact before a ramp", "升降温开始前触点未切换"),
    "steady-excitation": ("Steady excitation current", "激励电流恒定"),
}
# In place of the general words for a condition that was not met.
_NOT_MET = {
    "no-early-change": (
        "the contact changed before a slow ramp had begun, and that ramp was taken again from further off. "
        "The switch may scatter more than the cycles show",
        "触点在慢速升降温开始前即已切换，该次测量从更远处重做。开关的分散性可能大于各循环所示",
    ),
    "silent-bus": (
        "there was HART traffic on the loop while the analogue output was read",
        "读取模拟输出时回路上有 HART 通信",
    ),
    "steady-excitation": (
        "it pulsed its excitation current, and the operator went on. The calibrator's resistance source is "
        "specified for a steady current only, and U does not cover the effect of pulses",
        "其激励电流为脉冲式，操作者选择继续校准。"
        "校验仪电阻输出的技术指标仅适用于恒定电流，U 未包含脉冲的影响",
    ),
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
    "points-not-taken": ("no readings at {points} {scale}", "{points} {scale} 未校准"),
    "passes-not-taken": (
        "not every stroke and cycle was read at {points} {scale}",
        "{points} {scale} 未测完全部行程和循环",
    ),
    "other-order": (
        "the points were taken in strokes, not in the specification's order",
        "按行程依次测量，未采用规范规定的校准点顺序",
    ),
    "failure-signal": (
        "the output was {value}{symbol}, the transmitter's failure signal (NAMUR NE 43) and no measurement",
        "输出为 {value}{symbol}，是变送器的故障信号（NAMUR NE 43），不是测量值",
    ),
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
        "the actual temperature was {value} {scale} off the point; the limit is {limit} {scale}",
        "实际温度偏离校准点 {value} {scale}，限值为 {limit} {scale}",
    ),
    "changed-while-reading": (
        "the temperature changed by {value} {scale} during the readings; the limit is {limit} {scale}",
        "读数期间温度变化 {value} {scale}，限值为 {limit} {scale}",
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
    "clock-behind": (
        "the calibrator's clock read {time}, earlier than its newest entry of {latest}, "
        "so dates and times may be wrong",
        "校验仪的时钟为 {time}，早于其最新记录的时间 {latest}，所记日期和时间可能有误",
    ),
    "other-heat-source": (
        "the heat source ({used}) is not of a kind that the specification names",
        "所用温度源（{used}）不是规范所列的类型",
    ),
    "rtp-shifted": (
        "Rtp of {standard}, measured after the run and used for the results, is {value} mK from its "
        "certificate's. Over 10 mK, the value or the thermometer is in doubt",
        "{standard} 校准后实测并用于计算的 Rtp 与证书值相差 {value} mK，超过 10 mK，该值或温度计存疑",
    ),
    "coarse-readings": (
        "the readings have fewer decimals than the resolution that U was computed with. If the display "
        "drops a digit there, state the resolution by range",
        "读数的位数少于计算 U 所用的分辨力；若该处显示位数减少，应分段给出分辨力",
    ),
    "incomplete-budget": (
        "{missing}. In the task, under {table}, add {lines}",
        "{missing}。应在任务的 {table} 下补充 {lines}",
    ),
    "no-budget": (
        "the task has no budget, so U leaves out the reference and the heat source",
        "任务未给出不确定度分量，U 未包含标准器和恒温设备的影响",
    ),
}
_OF_EVERY_FINDING = ("kind", "unit", "point", "stage", "stroke", "cycle", "scale")
_GAPS = {
    "reference": ("the budget lacks the reference", "不确定度缺少标准器的分量"),
    "source": ("the budget lacks the source", "不确定度缺少信号源的分量"),
    "stated-uncertainty": (
        "the reference's share of the budget is below its own stated uncertainty",
        "标准器的分量小于其自身给出的不确定度",
    ),
    "heat-source": ("the budget lacks the heat source", "不确定度缺少温度源的分量"),
    "meter": ("the budget lacks the meter that read the output", "不确定度缺少输出测量仪表的分量"),
    "junction": ("the budget lacks the reference junction", "不确定度缺少参考端的分量"),
    "cable": ("the budget lacks the compensating cable", "不确定度缺少补偿导线的分量"),
}
_HEAT_SOURCES_IN_CHINESE = {
    "bath": "恒温槽",
    "furnace": "检定炉",
    "chamber": "恒温箱",
    "dry-block": "干体式校准器",
}


def check_name(check: str, language: str) -> str:
    return CHECKS[check][LANGUAGES.index(language)] if check in CHECKS else check


def pass_name(entry: dict[str, Any], language: str) -> str:
    """The stroke and cycle of a reading or a finding, as far as it has them."""
    index = LANGUAGES.index(language)
    parts = [("cycle {}", "第 {} 循环")[index].format(entry["cycle"])] if "cycle" in entry else []
    parts += [STROKES[entry["stroke"]][index]] if "stroke" in entry else []
    return (" ", "")[index].join(parts)


def finding_text(finding: dict[str, Any], language: str) -> str:
    """A deviation or warning, led by the unit, stage and point that it concerns."""
    index = LANGUAGES.index(language)
    comma, colon = ((", ", ": "), ("，", "："))[index]
    facts = {"symbol": "", "scale": "°C"} | dict(finding, points=comma.join(finding.get("points", ())))
    if "check" in finding:
        facts["check"] = check_name(finding["check"], language)
    if finding.get("missing") in _GAPS:
        facts["missing"] = _GAPS[finding["missing"]][index]
    if "add" in finding:
        facts["table"], *lines = finding["add"].split("\n")
        facts["lines"] = (" and ", " 和 ")[index].join(lines)
    if finding["kind"] == "clock-behind":
        facts |= {key: finding[key].replace("T", " ") for key in ("time", "latest")}
    if "used" in finding and language == "zh":
        facts["used"] = _HEAT_SOURCES_IN_CHINESE.get(finding["used"], finding["used"])
    points = (
        ", ".join(finding.get("points") or [finding["point"]]) + " " + facts["scale"]
        if "point" in finding
        else ""
    )
    place = [finding.get("unit", ""), points]
    if finding.get("unit") == "reference" and language == "zh":
        place[0] = "标准器"
    if finding.get("stage") == "as-left":
        place.append(STAGES["as-left"][index])
    place.append(pass_name(finding, language))
    if finding["kind"] == "check-not-met" and finding["check"] in _NOT_MET:
        text = _NOT_MET[finding["check"]][index]
    elif finding["kind"] in _FINDINGS:
        text = _FINDINGS[finding["kind"]][index].format(**facts)
    else:
        # From a newer firmware: unworded, but never left out.
        own = (f"{key} = {finding[key]}" for key in finding if key not in _OF_EVERY_FINDING)
        text = comma.join((finding["kind"].replace("-", " "), *own))
    return comma.join(filter(None, place)) + colon + text if any(place) else text


def finding_texts(findings: list[dict[str, Any]], language: str) -> list[str]:
    """Findings that differ in nothing but their point become one."""
    merged: dict[str, dict[str, Any]] = {}
    for finding in findings:
        key = finding_text(dict(finding, point="") if "point" in finding else finding, language)
        if key in merged and "point" in finding:
            points = [*merged[key]["point"].split(", "), finding["point"]]
            merged[key]["point"] = ", ".join(dict.fromkeys(points))
        else:
            merged[key] = dict(finding)
    return [finding_text(finding, language) for finding in merged.values()]
