"""The outer loop. It shows one screen after another, and loads the feature that each belongs to."""

# Resident, although only features use them: nearly every one does.
import calibrator.drivers.ds3231
import calibrator.instrument.sensor_store  # noqa: F401
from calibrator import const, features, heartbeat
from calibrator.context import Context, RunPlace
from calibrator.errors import Fault, Paused, Recalled
from calibrator.language import open_catalogue
from calibrator.remote.port import RemotePort
from calibrator.storage import files
from calibrator.storage.files import as_fault
from calibrator.ui.navigation import HOME, FromHome, Instead, Visit
from calibrator.ui.screens import notices
from calibrator.ui.toolkit.keys import Keys
from calibrator.ui.toolkit.panel import Panel
from calibrator.ui.toolkit.screen import Screen

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.drivers.st75256 import ST75256
    from calibrator.hints import Board
    from calibrator.instrument.outputs import Outputs


def run(board: "Board", outputs: "Outputs", display: "ST75256") -> None:
    context, screen = Context(board, outputs), Screen(display)
    try:
        open_catalogue()
        remote = RemotePort(context)
        panel = Panel(context, screen, Keys(context, remote))
        heartbeat.attend_with(panel.keys.glance)
        # The way from the home screen to the present one.
        path = [HOME] + notices.at_power_on(panel)
        while True:
            if context.requested_task:
                FromHome(features.RUN, context.requested_task).add_to(path)
                context.run_place, context.requested_task = RunPlace(context.requested_task), None
            if path[-1].screen is not notices.still_hot:
                path += notices.make_safe(panel)
            # Manual work has the terminals, unless the next screen's feature takes them.
            if context.instrument:
                with features.MANUAL_WORK as feature:
                    feature.make_way(panel, path)
            elif not path[-1].takes_the_terminals:
                path += features.MANUAL_WORK.load().begin(panel)
            remote.run_errand()
            # Shown from here, since one more call would lie under every screen on the stack.
            visit = path[-1]
            try:
                if isinstance(visit.screen, features.Feature):
                    remote.make_way(visit.screen)
                    with visit.screen as feature:
                        _follow(feature.show(panel, *visit.arguments), path)
                else:
                    _follow(visit.screen(panel, *visit.arguments), path)
            except Paused:
                _follow(HOME, path)
            except Recalled:
                pass
            except MemoryError:
                # The last resort beside manual work, whose sensors' tables the operator can free.
                if visit is HOME or not context.instrument:
                    raise
                _follow(Instead(notices.refused, Fault("Memory is short. Switch an input off first")), path)
            except (Fault, OSError) as error:
                if visit.screen is notices.fault:
                    raise
                _follow(Instead(notices.fault, as_fault(error)), path)
    except Exception as error:
        outputs.off()
        notices.show_crash(screen, error)
        raise
    finally:
        # After a crash or Ctrl-C. What is not confirmed now is sent again at the next start.
        outputs.off()
        if files.exists(files.HEAT_NOTE):
            with features.part("heat_sources.link") as link:
                link.cool(board)


def _follow(following: "Visit | None", path: list[Visit]) -> None:
    if following is HOME:
        del path[1:]
    elif following:
        following.add_to(path)
    elif len(path) > 1:
        path.pop()
