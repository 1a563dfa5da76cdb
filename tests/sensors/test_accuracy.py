"""Every sensor against an independent oracle: error, slope and monotonicity."""

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from thermocouple_its90._data import TYPES

from calibrator.sensors.loading import load
from sensors.samples import SAMPLES, STANDARD_S, THERMOCOUPLES, loaded, sprt_table, type_s_table
from sensors.sweep import PER_KELVIN, Sweep, inputs
from support.sensor_oracles import oracle_for

every_sample = pytest.mark.parametrize("name", SAMPLES)


def assert_within_limit(sweep, count):
    for misses in (list(sweep.to_signal(count)), list(sweep.to_temperature(count))):
        assert len(misses) > 0.9 * count
        assert max(misses).share <= 1


def assert_monotonic(conversion, points):
    results = [conversion(x) for x in points]
    assert results == sorted(results)


@every_sample
def test_both_directions_are_within_a_tenth_of_a_millikelvin_or_two_nanovolts(name):
    assert_within_limit(Sweep(loaded(name), SAMPLES[name]), 10_000 if name in THERMOCOUPLES else 2_500)


@every_sample
def test_conversions_never_fall_from_one_count_to_the_next(name):
    sensor = loaded(name)
    # Type B's EMF has its minimum at 21.02 °C.
    rises_from = 2_110_000 if name == "B" else sensor.lowest
    for conversion, first in ((sensor.signal, rises_from), (sensor.temperature, -(2**30))):
        runs = {x - back for x in inputs(conversion, 200) for back in range(40)}
        assert_monotonic(conversion, sorted(x for x in runs if x >= max(first, conversion.__self__.first)))


@every_sample
def test_slope_is_the_derivative(name):
    sensor, oracle = loaded(name), oracle_for(SAMPLES[name])
    for x in inputs(sensor.signal, 300):
        t = x / PER_KELVIN
        if all(abs(t - join) > 0.03 for join in (0.01, *oracle.joins)):
            exact = oracle.slope(t) * 10**sensor.decimals
            assert sensor.slope(x) == pytest.approx(exact, abs=1, rel=5e-5), t


@every_sample
def test_slope_at_a_join_is_that_of_one_side(name):
    sensor, oracle = loaded(name), oracle_for(SAMPLES[name])
    for join in oracle.joins:
        if oracle.low < join < oracle.high:
            sides = [oracle.slope(join + side) * 10**sensor.decimals for side in (-0.001, 0.001)]
            for offset in (-1, 0, 1, 2):
                slope = sensor.slope(round(join * PER_KELVIN) + offset)
                assert any(slope == pytest.approx(side, abs=1, rel=1e-4) for side in sides), join


def test_type_t_at_its_cold_end_where_doubles_lose_digits():
    with mpmath.workdps(40):
        terms = [mpmath.mpf(repr(term)) for term in TYPES["T"]["forward"][0]["coeffs"]]
        for x in range(-27_000_000, -25_000_000, 9_973):
            t = mpmath.mpf(x) / PER_KELVIN
            exact_nv = sum(term * t**power for power, term in enumerate(terms)) * 10**6
            assert abs(loaded("T").signal(x) - exact_nv) <= 1
            assert abs(oracle_for("T").signal(x / PER_KELVIN) * 1e6 - exact_nv) < 0.1


@pytest.mark.parametrize(("join_c", "most_mk"), [(90, 1.0), (240, 0.35)])
def test_ni120_stays_level_where_its_published_cubics_step_down(join_c, most_mk):
    sensor, oracle, join = loaded("Ni120"), oracle_for("Ni120"), join_c * PER_KELVIN
    assert oracle.signal(join_c + 1e-5) < oracle.signal(join_c)
    assert sensor.signal(join + 1) == sensor.signal(join)
    past = join + round(most_mk * 100)
    assert sensor.signal(past) == pytest.approx(oracle.signal(past / PER_KELVIN) * 1e6, abs=2)


@pytest.mark.parametrize("name", [*THERMOCOUPLES, "type-s"])
@pytest.mark.parametrize("junction_c", [0, 23.456, 100])
def test_junction_compensation(name, junction_c):
    sensor, oracle = loaded(name), oracle_for(SAMPLES[name])
    # A standard's certificate says nothing of room temperature.
    junction_nv = oracle_for("S" if name == "type-s" else name).signal(junction_c) * 1e6
    junction = round(junction_c * PER_KELVIN)
    for t in range(300, int(oracle.high), 37):
        emf_nv, slope = oracle.signal(t) * 1e6 - junction_nv, oracle.slope(t) * 1e6
        assert sensor.compensated_signal(t * PER_KELVIN, junction) == pytest.approx(emf_nv, abs=2)
        exact = t + (round(emf_nv) - emf_nv) / slope
        found = sensor.compensated_temperature(round(emf_nv), junction) / PER_KELVIN
        assert found == pytest.approx(exact, abs=max(1e-4, 2 / slope))


def figures(least, most):
    return st.floats(least, most).map(lambda value: f"{round(value, 18):.7e}")


def ohms(least, most):
    return st.one_of(figures(least, 3), figures(3, 130), figures(130, most))


A, B, C = figures(-0.03, 0.03), figures(-0.005, 0.005), figures(-0.001, 0.001)
ACCEPTED = {
    "cvd": {
        "r0": ohms(1, 10100),
        "a": figures(3.7e-3, 4.1e-3),
        "b": figures(-1e-6, -2e-7),
        "c": figures(-4e-11, 4e-11),
    },
    "its90": {"rtp": ohms(0.2, 1100), "a4": A, "b4": B, "a6": A, "b6": B, "c6": C, "d": C},
    "type-s": {
        key: figures(float(emf) - 0.04, float(emf) + 0.04) for key, emf in list(STANDARD_S.items())[1:]
    },
}


@pytest.mark.parametrize("kind", ACCEPTED)
@settings(max_examples=12)
@given(data=st.data())
def test_any_plausible_probe_is_as_accurate(kind, data):
    probe = {"kind": kind} | data.draw(st.fixed_dictionaries(ACCEPTED[kind]))
    sensor = load(probe)
    assert_within_limit(Sweep(sensor, probe), 300)
    for conversion in (sensor.signal, sensor.temperature):
        assert_monotonic(conversion, inputs(conversion, 300))


@pytest.mark.parametrize(("table", "low", "high"), [(sprt_table, -190, 960), (type_s_table, 200, 1300)])
@settings(max_examples=12)
@given(data=st.data())
def test_a_table_is_as_accurate_wherever_its_rows_lie(table, low, high, data):
    probe = table(data.draw(st.sets(st.sampled_from(range(low, high + 1, 5)), min_size=1, max_size=6)))
    assert_within_limit(Sweep(load(probe), probe), 300)
