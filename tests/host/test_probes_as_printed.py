"""Probes as their certificates print them, in a file and in a task."""

from decimal import Decimal

import pytest
from click.testing import CliRunner

from fieldcal import FieldcalError
from fieldcal._cli import cli
from fieldcal._inputs.probes import read_probe
from support.rig import task_from

SPRT = 'kind = "its90"\nrtp = 25.51234\na8 = -2.07e-4\nb8 = 4.3e-5\n'
CALLENDAR = 'kind = "cvd"\nr0 = 99.987\nalpha = 0.003925\ndelta = 1.493\nbeta = 0.112\n'
TYPE_S = 'kind = "type-s"\nzn = 3.447\nal = 5.86\ncu = 10.575\n'


def saved(folder, text):
    (folder / "probe.toml").write_text(text, encoding="utf-8")
    return folder / "probe.toml"


def in_a_task(table):
    task = f'procedure = "online"\n[[unit]]\ntag = "T"\nrange = [300, 400]\n[standards.P]\n{table}'
    return task_from(task)["standards"][0]["probe"]


def figures(probe):
    return {key: value if key == "kind" else Decimal(value) for key, value in probe.items()}


@pytest.mark.parametrize(
    ("probe", "clean", "printed"),
    [
        *(
            (SPRT, "-2.07e-4", one)
            for one in (
                "-2.07×10-4", "−2.07 × 10⁻⁴", "-2.07 x 10 -4", "–2.07·10–4", "-2.07*10^(-4)", "-2.07 E-04",
                "- 2.07E -004", "-2,07 E-04", '"-2.07×10-4"', "－２．０７×１０－４", "-.000207", "-0.000 207",
            )
        ),
        *((SPRT, "rtp", one) for one in ("RTPW", "R_tp", "R(tp)", "R(0.01 °C)", '"R(273.16 K)"', "Ｒｔｐ")),
        *((SPRT, "25.51234", one) for one in ("25.51234 Ω", "25.512 34", '"25.51234 ohm"', "25,512 34Ω")),
        (SPRT, "a8", "a₈"),
        (CALLENDAR, "alpha", "α"),
        (CALLENDAR, "delta", "δ"),
        (CALLENDAR, "beta", "β"),
        (CALLENDAR, "r0", "R₀"),
        (CALLENDAR, "0.003925", "3.925×10⁻³ °C⁻¹"),
        (CALLENDAR, "cvd", "Callendar–Van Dusen"),
        (TYPE_S, "zn = 3.447", "E(Zn) = 3.447 mV"),
    ],
    ids=lambda value: value[-16:],
)  # fmt: skip
def test_a_probe_printed_another_way(tmp_path, probe, clean, printed):
    wanted, text = figures(read_probe(saved(tmp_path, probe))), probe.replace(clean, printed)
    assert figures(read_probe(saved(tmp_path, text))) == wanted
    assert figures(in_a_task("[standards.P.probe]\n" + text)) == wanted
    assert figures(in_a_task(f"probe = {{ {', '.join(text.splitlines())} }}")) == wanted


@pytest.mark.parametrize("degc", [-150, -40, 100, 420])
def test_alpha_delta_and_beta_give_callendars_own_equation(tmp_path, degc):
    x = degc / 100
    ohms = 99.987 * (1 + 0.003925 * (degc - 1.493 * x * (x - 1) - 0.112 * (degc < 0) * x**3 * (x - 1)))
    done = CliRunner().invoke(cli, ["convert", str(saved(tmp_path, CALLENDAR)), "--to", "signal", str(degc)])
    assert float(done.stdout) == pytest.approx(ohms, abs=2e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CALLENDAR + "a = 3.98e-3", "not some of both"),
        (CALLENDAR.replace("delta", "# "), "'delta' is missing"),
        (CALLENDAR.replace("beta", "# "), "'beta' is missing; a probe used only from 0 °C up needs a range"),
        (CALLENDAR.replace("0.003925", "3.925"), "'alpha' = 3.925 is implausible"),
        (CALLENDAR.replace("1.493", "0.112"), "'delta' = 0.112 is implausible"),
        (CALLENDAR.replace("1.493", "[1]"), "'delta': "),
        (SPRT + "RTPW = 25.5", "'rtp' is given twice"),
        (SPRT.replace("25.51234", "25.51234 mV"), "'rtp'"),
        (SPRT.replace("25.51234", "25.5 1234"), "'rtp'"),
        (SPRT.replace("e-4", "×104"), "line 3"),
    ],
    ids=lambda value: value[-16:],
)
def test_a_doubtful_figure_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(FieldcalError) as refused:
        read_probe(saved(tmp_path, text))
    assert cause in str(refused.value)
