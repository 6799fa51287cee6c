"""Write the two simulated datasets: python tools/simulate_datasets.py."""

from pathlib import Path

import numpy as np
import pandas as pd

import stockwidgets as sw

SEED = 0
DATASETS = Path(__file__).resolve().parents[1] / "datasets"


def survival_events(rng: np.random.Generator) -> pd.DataFrame:
    """Table 1's design, with model 3's mortalities and its scatter on the arcsine scale."""
    fits, parts = sw.datasets.survival_published().loc[3], []
    scatter = np.sqrt(fits["ssq"].iloc[0] / (53 - 7))
    for row in sw.datasets.survival_experiments().itertuples():
        length = np.linspace(row.shortest_cm, row.longest_cm, row.events).round(1)
        years = rng.uniform(row.least_years, row.most_years, row.events).round(2)
        alive = sw.survival(
            length, years, sw.LinearGrowth(row.growth_cm_per_year), fits.loc[row.Index, "m_ref"], 15
        )
        angle = np.clip(rng.normal(np.arcsin(np.sqrt(alive)), scatter), 0, np.pi / 2)
        columns = {
            "release_length_cm": length,
            "years_at_large": years,
            "growth_cm_per_year": row.growth_cm_per_year,
        }
        parts.append(
            pd.DataFrame(
                {"experiment": row.Index, **columns, "survival": (np.sin(angle) ** 2).round(4)}
            )
        )
    return pd.concat(parts)


def mortality_points(rng: np.random.Generator) -> pd.DataFrame:
    weight = np.geomspace(0.3, 5000, 20)
    rate = sw.mortality_at_weight(weight) * rng.lognormal(0, 0.4, len(weight))
    return pd.DataFrame({"weight_g": weight.round(2), "m_per_year": rate.round(3)})


def main() -> None:
    files = {
        "simulated-survival.csv": (
            survival_events,
            "from the design (Table 1) and model 3 (Table 2) of Lorenzen (2000)",
        ),
        "simulated-mortality.csv": (
            mortality_points,
            "from Lorenzen (1996), Table I, natural waters, with an assumed scatter",
        ),
    }
    for name, (make, origin) in files.items():
        head = (
            f"# Simulated, not observed: {origin}.\n# Made by "
            f"tools/simulate_datasets.py, seed {SEED}. Units are in the headers.\n"
        )
        body = make(np.random.default_rng(SEED)).to_csv(index=False, lineterminator="\n")
        (DATASETS / name).write_text(head + body, encoding="utf-8")


if __name__ == "__main__":
    main()
