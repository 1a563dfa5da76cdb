"""JJF(津), Calibration Specification for Digital Thermometers, Tianjin's approval draft."""

from calibrator.procedures.specifications.description import Check, HeatSource, Specification


class Thermometer(Specification):
    code = "JJF(津) (approval draft)"
    scope_degc = ("-80", "1000")  # 1
    finest_resolution = "0.01"
    room_degc = ("15", "25")  # 6.1
    room_humidity = ("0", "85")
    checks = (
        Check("appearance"),  # 7.1.1
        Check("display"),  # 7.1.2
        Check("insulation", "mains", "20"),  # 5.2, 7.1.3
    )
    least_points = 5  # 7.2.1
    warm_up_minutes = 30
    outward_from_room = True  # 7.2.2
    heat_sources = (
        HeatSource("bath", "300", within="0.2", steady="0.04", minutes=10),  # 7.2.2: ±0.02
        HeatSource("furnace", None, within="5", steady="0.2", minutes=1),  # 7.2.3
        # 6.2.2, the remark in table 2: other equipment that meets the requirements.
        HeatSource("dry-block", "300", within="0.2", steady="0.04", minutes=10),
        HeatSource("dry-block", None, within="5", steady="0.2", minutes=1),
    )
    sequence = "RUDR"
    rtp_after_run = True  # 7.2.2
