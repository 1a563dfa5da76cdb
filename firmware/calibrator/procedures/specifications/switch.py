"""Temperature switches, by a method of our own. It follows no specification, and so sets no conditions."""

from calibrator.procedures.specifications.description import HeatSource, Specification


class Switch(Specification):
    outputs = ("contact",)
    room_degc = ("-50", "70")
    room_humidity = ("0", "100")
    warm_up_minutes = 0
    # Where the task has a reference. It may name one of any kind, and no gate is waited for.
    heat_sources = (HeatSource("bath", None, "0", "0", 0),)
    # Its readings come from ramps.
    sequence = ""
    output_ends_with_uncertainty = True
