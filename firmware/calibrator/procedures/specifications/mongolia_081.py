"""JJF(蒙) 081-2024, Calibration Specification for Temperature Measuring Instrument On Line."""

from calibrator.procedures.specifications.description import HeatSource, Specification


class Online(Specification):
    code = "JJF(蒙) 081-2024"
    scope_degc = ("-30", "165")  # 1
    room_degc = ("10", "40")  # 6.1.1
    room_humidity = ("0", "85")
    least_ratio = 4  # 6.2
    warm_up_minutes = 30  # 7.2.1
    least_points = 5  # 7.2.2.3
    zero_point = True
    heat_sources = (  # 7.2.2.4
        HeatSource("bath", None, within="0.2", steady="0.05", minutes=10),
        HeatSource("dry-block", None, within="0.2", steady="0.05", minutes=10),
    )
    sequence = "RUDR" * 2
    largest_change_degc = "0.1"
    uncertainty_ends_with_reading = False  # C.6
