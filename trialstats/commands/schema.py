"""`trialstats schema`: the JSON Schema that gives an editor completion in a plan."""

import json
from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def main(options: Namespace) -> None:
    from analyses import engine

    print(json.dumps(engine.plan_schema(), indent=2))
