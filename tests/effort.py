"""How many examples the tests try. With THOROUGH=1 in the environment, they try them all."""

import os

IS_THOROUGH = os.environ.get("THOROUGH") == "1"


def examples(quick, thorough):
    return thorough if IS_THOROUGH else quick


def sample(items, step):
    """Every item in a thorough run; otherwise one in `step`, evenly spread."""
    return list(items)[:: examples(step, 1)]
