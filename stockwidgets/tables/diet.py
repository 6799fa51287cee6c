"""Between a clean diet table and a scenario's inputs."""

from typing import Any

import numpy as np
import pandas as pd

from ..core.models.scenario import Inputs


def diet_inputs(table: pd.DataFrame, before: Inputs) -> dict[str, Any]:
    """The inputs to replace. Values per group that no longer fit become the most cautious one."""
    parts = table.filter(like=" cm")
    inputs = {
        "prey": tuple(table["prey"]),
        "trophic_levels": table["trophic_level"],
        "diet_lengths": [float(header.removesuffix(" cm")) for header in parts],
        "diet": parts,
    }
    if inputs["prey"] != before.prey:
        inputs["share"] = float(np.min(before.share))
        inputs["trophic_level_sd"] = float(np.max(before.trophic_level_sd))
    return inputs | ({"share": table["share"]} if "share" in table else {})


def diet_table(scenario: Inputs) -> pd.DataFrame:
    table = pd.DataFrame(
        scenario.diet, columns=[f"{length:g} cm" for length in scenario.diet_lengths]
    )
    if np.ndim(scenario.share):
        table.insert(0, "share", scenario.share)
    table.insert(0, "trophic_level", scenario.trophic_levels)
    table.insert(0, "prey", scenario.prey)
    return table
