"""Small tasks and sheets about uncertainty."""

from support.evaluating import record_of, save

DETAILS = """
[laboratory]
name = "Lab"
address = "Here"
[customer]
name = "Customer"
address = "There"
[certificate]
number = "1"
place = "Lab"
"""
PAPERS = 'certificate = "C-1"\nissuer = "Institute"\ndue = 2099-01-01\n'
BATH = '[heat_sources.B]\nkind = "bath"\nrange = [-30, 300]\nuniformity = "0.02 °C"\nstability = "10 mK"\n'
DIG = '[standards.DIG]\nuncertainty = "0.05 °C"\n'


def component(name, keys="half_width = 0.05"):
    return f'[[component]]\nname = "{name}"\n{keys}\n'


def thermometer(tables, keys="", unit="resolution = 0.01\n"):
    item = 'tag = "T"\nrange = [0, 1000]\nmodel = "M"\nmaker = "X"\nserial = "1"\n'
    return f'procedure = "thermometer"\n{keys}[[unit]]\n{item}{unit}{tables}'


def transmitter(tables, keys="", sensor="Pt100", unit=""):
    item = f'tag = "T"\nsensor = "{sensor}"\nrange = [0, 400]\n'
    return f'procedure = "transmitter"\n{keys}[[unit]]\n{item}{unit}{tables}'


def steady(*points, error=0.1):
    return "point,reference,T\n" + "".join(f"{point},{point},{point + error:.2f}\n" * 2 for point in points)


def evaluated(folder, task, readings=None, *options):
    readings = readings or ("point,T\n0,4.01\n400,20.01\n" if '"transmitter"' in task else steady(50))
    return record_of(save(folder, task, readings), *options)


def gaps(record):
    found = (one for one in record["warnings"] if one["kind"] == "incomplete-budget")
    return {(one["unit"], one["missing"]): one["points"] for one in found}


def missing(record):
    return {what for _, what in gaps(record)}
