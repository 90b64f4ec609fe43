"""The flags for a user's KenLM model and CAMeL database, which several commands share."""

import argparse
from pathlib import Path

from ..decoding.extras import Extras


def add_extras(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--language-model", type=Path, metavar="FILE", help="score words with this KenLM model")
    add("--morphology", type=Path, metavar="FILE", help="add this CAMeL database's readings")


def extras_of(options: argparse.Namespace) -> Extras:
    return Extras(options.language_model, options.morphology)
