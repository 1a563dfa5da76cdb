"""The decision rules of JJF 1094 and ILAC-G8:2019, on unrounded values. A guard band is U."""

from calibrator.numeric.ratio import Ratio


def verdict(error: Ratio, expanded_squared: Ratio, tolerance: Ratio, rule: str = "jjf1094") -> str:
    margin = tolerance - error.magnitude()
    simple = "pass" if margin.numerator >= 0 else "fail"
    if rule == "simple" or (rule == "jjf1094" and expanded_squared * Ratio(9) <= tolerance.squared()):
        return simple
    if rule == "four-way" and simple == "fail":
        return "conditional-fail" if margin.squared() <= expanded_squared else "fail"
    if margin.squared() >= expanded_squared:
        return simple
    return {"jjf1094": "undetermined", "guarded": "fail", "four-way": "conditional-pass"}[rule]
