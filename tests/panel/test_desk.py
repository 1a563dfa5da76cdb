import math
from contextlib import contextmanager

import pytest

from fieldcal._build.firmware_files import firmware_files
from fieldcal._examples import example_task
from fieldcal._inputs.tasks import read_task
from fieldcal._simulator.bench.circuit import Circuit
from fieldcal._simulator.bench.flash import Flash
from fieldcal._simulator.bench.heat import HEAT_SOURCES
from fieldcal._simulator.flash_image import write_files
from fieldcal._simulator.panel.desk import Desk, store_task
from fieldcal._simulator.panel.view import view
from fieldcal._simulator.panel.watched_scene import WatchedScene
from fieldcal._simulator.simulator import Simulator
from support.clicking import READER, read_screen
from support.panel import until
from support.rig import SHORT_TASK, task_from


class Person:
    def __init__(self, desk):
        self.desk = desk

    def do(self, action, *arguments):
        self.desk.simulator.call(lambda: getattr(self.desk, action)(*arguments))

    def view(self):
        self.do("look_at_flash")
        return self.desk.simulator.call(lambda: view(self.desk))

    def let_operator_work(self, until_screen=None):
        """To the end of the run, or to a screen with these words."""
        desk = self.desk

        def act():
            screen = READER.read(desk.circuit.display)
            if until_screen and until_screen in screen.body:
                desk.hand_back()
            elif "Is warm" in screen.soft_keys and not desk.circuit.keypad.events:
                # It spares half an hour.
                desk.circuit.press("F1")
            desk.stand_in.act()

        desk.simulator.on_sleep = act
        self.do("take_over")
        self.do("set_speed", "max")
        until(lambda: not self.view()["operator"])
        desk.simulator.on_sleep = desk.stand_in.act

    def record(self):
        self.view()
        (name,) = self.desk.stored.records
        return self.desk.stored.record(name)


@contextmanager
def at_the_panel(*other_tasks):
    flash = Flash()
    write_files(flash, firmware_files())
    for task in other_tasks:
        store_task(flash, task, replace=True)
    scene = WatchedScene(store_task(flash, task_from(SHORT_TASK), replace=True))
    with Simulator(Circuit(scene, flash)) as simulator:
        yield Person(Desk(simulator, scene))


def test_the_operator_takes_over_a_half_typed_number_and_outlasts_a_power_cut():
    with at_the_panel() as person:
        person.let_operator_work("Room temperature")
        person.do("press", "9")
        until(lambda: "9_" in read_screen(person.view()["pixels"]).body)
        person.let_operator_work("Warming up")
        assert person.view()["source"]
        person.do("cut_power")
        until(lambda: "unfinished" in read_screen(person.view()["pixels"]).body)
        assert not person.view()["source"]
        person.let_operator_work()
        assert (person.view()["speed"], person.view()["problem"]) == ("1", "")
        assert person.record()["room"]["temperature"] == str(person.view()["room"]["celsius"])
        assert len(person.record()["results"]) == 2


def test_obeying_the_screen_works_the_bench_and_types_but_confirms_nothing():
    with at_the_panel() as person:
        person.let_operator_work("Room temperature")
        person.do("set_speed", "10")
        person.do("obey_screen")
        before = person.view()
        until(lambda: person.view()["seconds"] > before["seconds"] + 5)
        assert f"> {before['room']['celsius']}_" in read_screen(person.view()["pixels"]).rows
        person.let_operator_work("Connect and switch on")
        before = person.view()
        assert not before["units"][0]["is_connected"]
        person.do("obey_screen")
        until(lambda: person.view()["units"][0]["is_connected"])
        person.do("set_speed", "10")
        until(lambda: person.view()["seconds"] > before["seconds"] + 5)
        assert "Connect and switch on" in read_screen(person.view()["pixels"]).body
        person.do("trim", "TT-101")
        assert person.view()["units"][0]["errors"] == pytest.approx([0, 0]) != before["units"][0]["errors"]


def test_another_example_waits_until_the_run_has_ended():
    with at_the_panel() as person:
        person.let_operator_work("Warming up")
        person.do("choose", "wbgt")
        assert (person.view()["task"], person.view()["next_task"]) == ("job", "wbgt")
        person.let_operator_work()
        assert len(person.record()["results"]) == 2
        assert [unit["tag"] for unit in person.view()["units"]] == ["WET", "GLOBE", "DRY"]


def test_a_fault_stops_the_operator_but_not_the_simulator():
    with at_the_panel() as person:
        person.let_operator_work("Connect and switch on")
        person.do("set_fault", "adc-silent", True)
        person.let_operator_work()
        assert "the calibrator reports" in person.view()["problem"]
        person.do("set_fault", "adc-silent", False)
        person.do("press", "F1")
        assert not person.view()["problem"]
        until(lambda: "Fault" not in read_screen(person.view()["pixels"]).body)
        person.let_operator_work()
        assert len(person.record()["results"]) == 2


def test_a_hart_transmitter_answers_after_a_change_of_bench():
    digital = task_from(SHORT_TASK.replace("4-20mA", "hart")) | {"name": "digital"}
    with at_the_panel(digital) as person:
        person.do("choose", "digital")
        person.let_operator_work()
        assert [result["error_unit"] for result in person.record()["results"]] == ["degC"] * 2


def test_own_signals_reach_the_input():
    with at_the_panel() as person:
        person.do("apply_signal", "mA", 12.5)
        person.let_operator_work()
        assert [float(one["mean"]) for one in person.record()["results"]] == pytest.approx(
            [12.5] * 2, abs=0.003
        )


@pytest.mark.parametrize("reference", ["SPRT-1", "TYPE-S-1"])
def test_no_setting_takes_the_bench_past_its_models(reference):
    scene = WatchedScene(read_task(example_task("thermometer-furnace")))
    for kind, ends in HEAT_SOURCES.items():
        for celsius in ends:
            scene.place_sensors(kind, reference)
            scene.heat.set(celsius)
            scene.clock.microseconds += 10**10
            signal = scene.probe_signal(scene.probe.unit)
            assert math.isfinite(signal) if signal is not None else celsius < -50


def test_an_example_does_not_replace_the_users_task_of_that_name():
    flash, example = Flash(), read_task(example_task("transmitter"))
    theirs = store_task(flash, example | {"points": ["1"]}, replace=True)
    assert store_task(flash, example, replace=False) == theirs
