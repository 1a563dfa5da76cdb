"""The history's words and figures, in English and Chinese."""

from decimal import Decimal

from calibrator.language import symbol
from calibrator.procedures.temperature_scale import TemperatureScale
from fieldcal._records.findings import LANGUAGES, STAGES

_WORDS = STAGES | {
    "month": ("1 month", "1 个月"),
    "months": ("{} months", "{} 个月"),
    "keep": ("Keep the interval of {}.", "建议保持 {}的复校间隔。"),
    "shorten": ("Shorten the interval to {}.", "建议将复校间隔缩短为 {}。"),
    "lengthen": (
        "The interval may be lengthened to {}, if the specification and the customer allow it.",
        "若规范和客户允许，复校间隔可延长至 {}。",
    ),
    "too-few": (
        "There are too few calibrations to predict drift: that takes {} at the same points, at least {} "
        "days apart, and it has {}.",
        "校准次数太少，无法预测漂移：需要在相同校准点上有 {} 次校准，且彼此相隔至少 {} 天，现有 {} 次。",
    ),
    "too-few-at": (
        "At {} there are too few calibrations to predict drift.",
        "{} 处的校准次数太少，无法预测漂移。",
    ),
    "no-tolerance": (
        "It has no tolerance that its drift could be held against.",
        "未给出允许误差，无法据漂移评定复校间隔。",
    ),
    "drift": (
        "At {} it drifts by {} a year, and with {} % confidence stays within tolerance for {}.",
        "{} 处每年漂移 {}，按 {} % 的置信水平，可在 {}内保持不超差。",
    ),
    "stable": (
        "At {} it drifts by {} a year, and with {} % confidence stays within tolerance for longer than "
        "is advised here: an interval grows by at most half of those observed.",
        "{} 处每年漂移 {}，按 {} % 的置信水平，不超差的时间长于所建议的间隔；延长量不超过已有间隔的一半。",
    ),
    "no-margin": (
        "At {} it drifts by {} a year, and was left so near its tolerance, given the scatter and the "
        "uncertainty, that not one month is assured with {} % confidence.",
        "{} 处每年漂移 {}；计入分散性和不确定度后，其误差已接近允许误差，"
        "按 {} % 的置信水平无法保证 1 个月内不超差。",
    ),
    "found-out": (
        "It was found out of tolerance in {} of {} calibrations after about {}, against a target of {} % "
        "within.",
        "间隔约 {2}的 {1} 次校准中，有 {0} 次调整前超差，而目标合格率为 {3} %。",
    ),
    "found-near": (
        "It was last found at {} % of its tolerance at {}, after {}.",
        "最近一次校准（间隔 {2}）中，{1} 处调整前的误差已达允许误差的 {0} %。",
    ),
    "left-out": (
        "It was last left out of tolerance: adjust, repair or replace it first.",
        "最近一次校准结束时仍超差，应先调整、修理或更换。",
    ),
    "standard": ("A standard's certificate sets its due date.", "标准器的有效期以其证书为准。"),
    "errors-title": ("Errors over time", "误差随时间的变化"),
    "drift-title": ("Drift at {}", "{} 处的漂移"),
    "rtp-title": ("Rtp over time", "Rtp 随时间的变化"),
    "error": ("Error / {}", "误差 / {}"),
    "drift-axis": ("Drift at {} / {}", "{} 处的漂移 / {}"),
    "months-axis": ("Months since it was left", "距上次校准的月数"),
    "rtp-axis": ("Rtp − {} Ω, in mK", "Rtp − {} Ω，折合为 mK"),
    "tolerance": ("tolerance", "允许误差"),
    "tolerance-at": ("tolerance at {}", "{} 处的允许误差"),
    "band-at": ("{} % prediction interval at {}", "{1} 处的 {0} % 预测区间"),
    "band": ("{} % prediction interval", "{} % 预测区间"),
    "observed": ("as found − as left before", "本次调整前 − 上次调整后"),
    "fitted": ("fitted line", "拟合直线"),
    "measured": ("measured after a run", "校准后实测值"),
    "certified": ("on its certificate", "证书值"),
    "worst-points": ("the {} largest of {} points", "{1} 个校准点中误差最大的 {0} 个"),
    "simulated": ("SIMULATED", "模拟数据"),
}


class Words:
    """`scale` is the instrument's own. Figures are given in °C, and come out in it."""

    def __init__(self, language: str, scale: str = "degC") -> None:
        self._index = LANGUAGES.index(language)
        self._scale = TemperatureScale(scale)
        self.symbol: str = symbol(scale)
        self.per_degc = 1.8 if scale == "degF" else 1

    def __call__(self, key: str, *values: object) -> str:
        return _WORDS[key][self._index].format(*values)

    def sentences(self, parts: list[str]) -> str:
        return (" ", "")[self._index].join(parts)

    def months(self, count: int) -> str:
        return self("month" if count == 1 else "months", count)

    def point(self, degc: Decimal) -> str:
        return f"{self._scale.text(f'{degc:f}')} {self.symbol}"

    def difference(self, degc: float, digits: int = 2) -> str:
        value = Decimal(f"{round(degc * self.per_degc, 6) + 0.0:.{digits}g}")
        return f"{value:+f} {self.symbol}" if value else f"0 {self.symbol}"
