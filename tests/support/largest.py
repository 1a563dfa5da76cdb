"""Tasks at the limits: 10 units, 20 points, 16 components, and as near to 8 KiB as their texts bring them."""

from fieldcal._examples import example_task
from support.rig import task_from

LABORATORY = example_task("wbgt").parents[1] / "laboratory.toml"
SENSORS = ["K", "J", "E", "N", "T", "Pt100", "Pt500", "Pt1000", "R", "S"]


def adjusting_all(screen):
    """An override for the bench's operator: every unit is adjusted once, whatever its verdict."""
    if screen.soft_keys == ("Tick", "Done"):
        is_last = screen.heading.endswith("10/10") or "/" not in screen.heading
        return "Tick" if screen.selected.startswith("[ ]") else None if is_last else "DOWN"
    return "Adjust" if "Adjust" in screen.soft_keys and "as found" in screen.heading else None


def largest_task(procedure, points=20):
    """Fewer `points` need nearly the same memory. Transmitters with sensors go into a driven bath."""
    text = f'include = "{LABORATORY.as_posix()}"\nprocedure = "{procedure}"\nequipment = ["calibrator"]\n'
    if procedure != "transmitter":
        text += f'reference = "SPRT-1"\npoints = {[20 + 5 * step for step in range(points)]}\n'
    for number in range(16):
        text += f'[[component]]\nname = "Part {number}"\nhalf_width = "0.001 %reading + {number + 1} mK"\n'
    for number, sensor in enumerate(SENSORS):
        text += f'[[unit]]\ntag = "TT-10{number}"\nrange = [20, 320]\ntolerance = "2 %span"\n'
        text += f'name = "温度变送器"\nmodel = "Model {number}"\nserial = "SN-00000{number}"\n'
        if procedure == "transmitter":
            text += f'sensor = "{sensor}"\npoints = {[20 + number + 12 * step for step in range(points)]}\n'
    task = task_from(text)
    if procedure == "transmitter-with-sensor":
        task["heat_sources"][0]["protocol"] = "eurotherm-modbus"
    return task
