import pytest

from calibrator.hart import HartError, commands, settings, trims
from calibrator.hart.strings import read_tag
from calibrator.numeric.text import parse
from hart.rig import Rig


@pytest.fixture(params=[5, 6, 7])
def rig(request):
    return Rig(revision=request.param)


@pytest.fixture
def device(rig):
    return rig.master.identify()


def test_identity(rig, device):
    fields = commands.decode(0, device.identity)
    assert device.revision == fields["universal_revision"] == rig.application.revision
    assert device.address == bytes.fromhex(fields["long_address"]) == rig.application.long_address
    assert fields["manufacturer_id"] == 0xF9
    # A cold start is told once, and the identity is read twice.
    assert [message.body[1] for message, _, _ in rig.analyser.log[1::2]] == [0x20, device.status]


def test_a_device_is_found_by_its_tag(rig):
    other = rig.add_transmitter(tag="TT-202", polling_address=4).application
    assert settings.find_by_tag(rig.master, "tt-101").address == rig.application.long_address
    assert settings.find_by_long_tag(rig.master, "TT-202").address == other.long_address
    with pytest.raises(HartError, match="Identify by tag: no reply"):
        settings.find_by_tag(rig.master, "TT-303")


@pytest.mark.parametrize(("asked", "sent"), [(0, 5), (7, 7), (200, 20)])
def test_preambles_are_as_the_device_asks(asked, sent):
    rig = Rig()
    rig.application.request_preambles = asked
    rig.master.identify().read_celsius()
    _, began, ended = rig.analyser.log[-2]
    assert round((ended - began) * 1.2 / 11) == sent + 9


@pytest.mark.parametrize(("unit", "boiling"), [(32, "100"), (33, "212"), (34, "671.67"), (35, "373.15")])
def test_the_pv_is_in_celsius_whatever_the_unit(rig, device, unit, boiling):
    assert settings.write_unit(device, unit) == settings.read_unit(device) == unit
    rig.stages.sense(-38.8344)
    assert device.read_celsius() == pytest.approx(-3883440, abs=2)
    assert settings.read_range(device)[::2] == (unit, boiling)
    assert settings.read_range_celsius(device) == ("0", "100")


def test_an_open_sensor_is_an_error_and_not_a_reading(rig, device):
    rig.stages.sense(None)
    with pytest.raises(HartError, match="no usable value"):
        device.read_celsius()
    assert device.status & 0x80


@pytest.mark.parametrize(("data", "cause"), [("0400000000", "not a temperature"), ("204200", "too short")])
def test_a_pv_that_is_no_temperature_is_refused(rig, device, data, cause):
    rig.application.execute = lambda *_: (0, bytes.fromhex(data))
    with pytest.raises(HartError, match=cause):
        device.read_celsius()


def test_writing_the_tag_keeps_descriptor_and_date(rig, device):
    rest = rig.application.stored[13][6:]
    assert settings.write_tag(device, "ti-7") == read_tag(device) == "TI-7"
    assert rig.application.stored[13][6:] == rest
    assert device.status & 0x40
    settings.clear_changed_flag(device)
    assert not device.status & 0x40


def test_the_range_moves_the_current(rig, device):
    assert settings.write_range(device, 33, "-58", "302") == (33, "-58", "302")
    assert settings.read_range(device) == (32, "-50", "150")
    rig.stages.sense(50)
    assert device.read_current() == 12 * 10**5
    with pytest.raises(HartError, match="Write range: upper range value too high"):
        settings.write_range(device, 32, "0", "2000")


def test_a_warning_keeps_its_data(device):
    assert (settings.write_damping(device, "2.04"), device.warning) == ("2", 8)
    assert (settings.read_damping(device), device.warning) == ("2", 0)


def test_damping_slows_the_pv(rig, device):
    settings.write_damping(device, "30")
    rig.stages.sense(100)
    rig.sleep_ms(30_000)
    assert device.read_celsius() / 1e5 == pytest.approx(63.2, abs=0.5)


def test_a_polling_address_parks_the_current(rig, device):
    rig.stages.sense(50)
    settings.write_polling_address(device, 15)
    assert rig.master.identify(15).read_current() == 4 * 10**5
    with pytest.raises(HartError, match="multidrop"):
        trims.fix_current(device, "12")
    settings.write_polling_address(device, 0)
    assert rig.stages.output() == pytest.approx(12)


def test_the_remaining_commands():
    rig = Rig()
    device = rig.master.identify()
    rig.stages.sense(25)
    for write, read, fields in [
        (17, 12, {"message": "THIRTY-TWO CHARACTERS, NO FEWER."}),
        (19, 16, {"assembly_number": 70000}),
        (22, 20, {"long_tag": "Kühler 7"}),
        (6, 7, {"polling_address": 40, "loop_current_mode": 1}),
    ]:
        assert settings.write(device, write, fields) == settings.ask(device, read) == fields
    assert settings.ask(device, 2) == {"current_mA": "8", "percent": "25"}
    assert settings.ask(device, 3)["variables"][0] == {"unit": 32, "value": "25"}
    assert [slot["value"] for slot in settings.ask(device, 9, {"codes": [0, 9]})["slots"]] == [
        "25",
        "NaN:7FA00000",
    ]
    limits = {"sensor_serial": 0, "unit": 32, "upper_limit": "850", "lower_limit": "-200", "min_span": "10"}
    assert settings.ask(device, 14) == limits
    assert settings.ask(device, 48)["device_specific"] == "00" * 6
    assert settings.ask(device, 80, {"variable": 0})["upper_trim_point"] == "100"
    settings.write(device, 59, {"response_preambles": 9})
    settings.write(device, 109, {"burst_mode": 1, "burst_message": 0})
    assert (rig.application.reply_preambles, rig.application.bursting) == (9, True)
    with pytest.raises(HartError, match="Command 200: command not implemented"):
        device.command(200, b"\1\2")


@pytest.mark.parametrize(
    "change",
    [
        lambda device: settings.write_tag(device, "NEW"),
        lambda device: settings.write_range(device, 32, "0", "50"),
        lambda device: settings.write_unit(device, 33),
        lambda device: settings.write_damping(device, "0"),
        lambda device: trims.trim_output(device, lambda: parse("4.1")),
        lambda device: trims.trim_sensor(device, trims.LOWER, "0"),
        trims.restore_factory_trim,
    ],
)
def test_a_protected_device_is_sent_no_write(change):
    rig = Rig()
    rig.application.write_protected = True
    with pytest.raises(HartError, match="write protected"):
        change(rig.master.identify())
    assert {message.command for message, _, _ in rig.analyser.log} <= {0, 13, 15, 81}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda device: settings.write_range(device, 32, "5", "5.0"), "cannot begin and end at 5"),
        (lambda device: settings.write_damping(device, "-1"), "cannot be negative"),
        (lambda device: settings.write_polling_address(device, 16), "from 0 to 15"),
        (lambda device: trims.fix_current(device, "0"), "above 0 mA"),
        (lambda device: trims.trim_sensor(device, trims.UPPER, "900"), "from -190 to 850"),
        (lambda device: device.command(256), "from 0 to 255"),
    ],
)
def test_bad_values_are_refused_with_the_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        change(Rig(revision=5).master.identify())


def test_the_loop_test_ends_on_request_or_with_the_power(rig, device):
    rig.stages.sense(25)
    for end in (lambda: trims.release_current(device), lambda: rig.transmitter.set_power(False)):
        assert trims.fix_current(device, "12.5") == "12.5"
        assert rig.stages.output() == pytest.approx(12.5)
        end()
        rig.transmitter.set_power(True)
        assert rig.stages.output() == pytest.approx(8)


@pytest.mark.parametrize("unit", [32, 33, 34, 35])
def test_each_trim_corrects_its_own_stage(rig, device, unit):
    rig.application.unit = unit
    rig.stages.input_errors_k, rig.stages.output_errors_ma = (0.4, -0.8), (0.03, 0.09)
    rig.transmitter.trim_duration_us = 1_000_000

    def errors():
        """Of the input stage in kelvin and of the output stage in mA, at mid-range."""
        rig.stages.sense(50)
        return device.read_celsius() / 1e5 - 50, rig.stages.output() - device.read_current() / 1e5

    assert errors() == pytest.approx((-0.2, 0.06), abs=5e-4)
    for point, celsius in ((trims.LOWER, 0), (trims.UPPER, 100)):
        rig.stages.sense(celsius)
        trims.trim_sensor(device, point, str(celsius))
    assert errors() == pytest.approx((0, 0.06), abs=5e-4)
    trims.trim_output(device, rig.measure_ma)
    assert errors() == pytest.approx((0, 0), abs=5e-4)
    trims.restore_factory_trim(device)
    assert errors() == pytest.approx((-0.2, 0), abs=5e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_lost_reply_does_not_make_the_output_trim_correct_twice(seed):
    rig = Rig(seed=seed, spoil_one_in=2)
    rig.stages.output_errors_ma = (0.05, -0.05)
    trims.trim_output(rig.master.identify(), rig.measure_ma)
    assert [len(rig.analyser.requests(command)) for command in (45, 46)] == [1, 1]
    assert rig.stages.output() == pytest.approx(4, abs=0.002)


@pytest.mark.parametrize(("stuck_at", "corrections"), [("0", 0), ("4.01", 5)])
def test_a_meter_that_does_not_follow_fails_the_trim_and_frees_the_current(stuck_at, corrections):
    rig = Rig()
    with pytest.raises(HartError, match="does not follow"):
        trims.trim_output(rig.master.identify(), lambda: parse(stuck_at))
    assert len(rig.analyser.requests(45)) == corrections
    assert rig.stages.fixed_ma is None


def test_an_aborted_output_trim_frees_the_current(rig, device):
    def abort():
        assert rig.stages.fixed_ma == 4
        raise InterruptedError

    with pytest.raises(InterruptedError):
        trims.trim_output(device, abort)
    assert rig.stages.fixed_ma is None
