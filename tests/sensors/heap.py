"""A script for the unix port: the heap that each given sensor keeps, its objects included."""

HEAP_KEPT = """
import gc
from calibrator.sensors.loading import load

def in_use():
    gc.collect()
    return gc.mem_alloc()

kept = [None] * 2 * len(given)
for place, description in enumerate(given):
    # The first load imports the code.
    kept[2 * place] = load(description)
    before = in_use()
    kept[2 * place + 1] = load(description)
    print(in_use() - before)
"""
