"""Temperature switches, by a method of our own. It follows no specification, and so sets no conditions."""

from calibrator.procedures.specifications.description import HeatSource, Specification


class Switch(Specification):
    outputs = ("contact",)
    room_degc = ("-50", "70")
    room_humidity = ("0", "100")
    warm_up_minutes = 0
    # Where the task has a reference. Between two ramps, a change of `steady` in `minutes` passes for rest.
    heat_sources = (
        HeatSource("bath", "300", within="1", steady="0.05", minutes=1),
        HeatSource("furnace", None, within="1", steady="0.2", minutes=1),
        HeatSource("dry-block", None, within="1", steady="0.1", minutes=1),
        HeatSource("chamber", None, within="1", steady="0.2", minutes=1),
    )
    # Its readings come from ramps.
    sequence = ""
    output_ends_with_uncertainty = True
