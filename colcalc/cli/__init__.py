"""The command line."""

from colcalc.cli.commands import main

__all__ = ["main"]
