"""JJF 1183, Calibration Specification for Temperature Transmitters, consultation draft."""

from calibrator.procedures.specifications.description import Check, HeatSource, Specification


class Transmitter(Specification):
    code = "JJF 1183 (consultation draft)"
    outputs = ("4-20mA", "1-5V", "hart", "display")  # 4, which allows other spans too
    checks = (  # 5.2.1, table 1
        Check("insulation-signal-case", "two-wire", "20"),
        Check("insulation-supply-case", "four-wire", "50"),
        Check("insulation-signal-supply", "four-wire", "50"),
        Check("insulation-input-output", "isolated", "20"),
    )
    least_ratio = 3  # 6.1
    room_degc = ("15", "35")  # 6.2
    room_humidity = ("0", "75")
    supply_percent = "1"  # 6.3
    conditions = ("acclimatised",)  # 7.2.1.1 b
    warm_up_minutes = 30
    least_points = 5  # 7.2.1.2
    sequence = "U"  # 7.2.1.2 b
    output_ends_with_uncertainty = True  # 7.4
    counts_both = True  # annex G


class TransmitterWithSensor(Transmitter):
    # 7.2.1.2 a and table 2. The text limits neither the offset nor a furnace's fluctuation: the
    # bath's offset is our choice, and the furnace's limits are the thermometer specification's.
    heat_sources = (
        HeatSource("bath", "300", within="2", steady="0.04", minutes=30),
        HeatSource("furnace", None, within="5", steady="0.2", minutes=1, soak_minutes=30),
        # 6.1: table 2 only suggests equipment, and names its heat source by figures, not by kind.
        HeatSource("dry-block", "300", within="2", steady="0.04", minutes=30),
        HeatSource("dry-block", None, within="5", steady="0.2", minutes=1, soak_minutes=30),
    )
    sequence = "RURDR" * 3
