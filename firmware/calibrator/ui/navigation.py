"""Where a screen leads. The outer loop keeps the path of visits from the home screen to the present one."""

from calibrator import const, features

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from calibrator.hints import Any, Callable


class Visit:
    """To a function, or to the `show` of a feature. It is given the panel, and then the arguments.

    Back leads to the present screen, which is shown anew.
    """

    def __init__(self, screen: "features.Feature | Callable[..., Any]", *arguments: object) -> None:
        self.screen = screen
        self.arguments = arguments
        self.takes_the_terminals = isinstance(screen, features.Feature) and screen.takes_the_terminals

    def add_to(self, path: "list[Visit]") -> None:
        path.append(self)


class Instead(Visit):
    """Takes the present screen's place, unless that is the home screen."""

    def add_to(self, path: list[Visit]) -> None:
        path[max(1, len(path) - 1) :] = [self]


class FromHome(Visit):
    """Back leads home."""

    def add_to(self, path: list[Visit]) -> None:
        path[1:] = [self]


HOME = Visit(features.HOME)
