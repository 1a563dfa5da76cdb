"""Type A and type B evaluations (JCGM 100, 4.2 and 4.3). Each gives a squared standard uncertainty."""

from calibrator.numeric.ratio import Ratio, mean

# The square of what a half-width is divided by.
DISTRIBUTIONS = {"rectangular": 3, "triangular": 6, "arcsine": 2}
# JJF 1059.1, table 1: Cn in hundredths, for n = 2 to 9.
_RANGE_COEFFICIENTS = (113, 169, 206, 233, 253, 270, 285, 297)
# The freezing points of zinc, aluminium and copper, in thousandths of a degree Celsius.
_FIXED_POINTS = (419_527, 660_323, 1_084_620)


def bessel(values: list[Ratio]) -> Ratio:
    centre, squares = mean(values), Ratio(0)
    for value in values:
        squares = squares + (value - centre).squared()
    return squares.over(Ratio(len(values) - 1))


def from_range(values: list[Ratio]) -> Ratio:
    """Bessel's formula takes over where the table of Cn ends."""
    if len(values) > len(_RANGE_COEFFICIENTS) + 1:
        return bessel(values)
    return ((max(values) - min(values)) * Ratio(100, _RANGE_COEFFICIENTS[len(values) - 2])).squared()


def pooled(deviations: list[Ratio]) -> Ratio:
    return mean([deviation.squared() for deviation in deviations])


def from_half_width(half_width: Ratio, distribution: str = "rectangular") -> Ratio:
    return half_width.squared() * Ratio(1, DISTRIBUTIONS[distribution])


def between_fixed_points(uncertainties: list[Ratio], degc: Ratio) -> Ratio:
    """Of a standard type S couple: those at Zn, Al and Cu, each with its Lagrange weight."""
    total = Ratio(0)
    for own, term in zip(_FIXED_POINTS, uncertainties):
        for other in _FIXED_POINTS:
            if other != own:
                term = term * (degc * Ratio(1000) - Ratio(other)) * Ratio(1, own - other)
        total = total + term.squared()
    return total
