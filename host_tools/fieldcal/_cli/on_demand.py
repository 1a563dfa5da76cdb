"""A group that imports a command only when it is wanted, so that each starts quickly."""

import importlib
from typing import Any

import click


class OnDemand(click.Group):
    def __init__(self, *arguments: Any, package: str, places: dict[str, str], **options: Any) -> None:
        """`places` has each command's "module:function" in the `package`."""
        super().__init__(*arguments, **options)
        self._package, self._places = package, places

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self._places)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._places:
            return None
        module, function = self._places[cmd_name].split(":")
        command: click.Command = getattr(importlib.import_module(f"{self._package}.{module}"), function)
        return command
