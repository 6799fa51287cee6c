"""The models again, as plain loops written from the papers. They share no code with the package."""

import math

import numpy as np
import pandas as pd


def period_lengths(start, periods, step, l_inf, k):
    ends = l_inf - (l_inf - start) * np.exp(-k * step * np.arange(periods + 1))
    return (ends[1:] + ends[:-1]) / 2


def return_chances(lengths, step, m_ref, f_max, l_50, slope, reporting, tag_loss=0.1):
    tagged, chances = 1.0, []
    for length in lengths:
        fishing = f_max / (1 + math.exp(min(-slope * (length - l_50), 700)))
        total = m_ref * 5 / length + fishing + tag_loss
        chances.append(reporting * tagged * fishing / total * (1 - math.exp(-total * step)))
        tagged *= math.exp(-total * step)
    return np.array(chances)


def simulate_returns(rng, truth, sizes, released, periods, step, length_sd=0.0, dispersion=1):
    """Overdispersion comes from fish that share their fate in shoals of that many."""
    rates = {name: value for name, value in truth.items() if name not in ("l_inf", "k")}
    rows = []
    for group, (size, count) in enumerate(np.broadcast(sizes, released)):
        lengths = period_lengths(size, periods, step, truth["l_inf"], truth["k"])
        chances = return_chances(lengths, step, **rates)
        caught = dispersion * rng.multinomial(count // dispersion, [*chances, 1 - chances.sum()])
        seen = np.maximum(lengths + rng.normal(0, length_sd, periods), 0.6 * size)
        rows += [(f"G{group}", count, size, p + 1, caught[p], seen[p]) for p in range(periods)]
    names = ["group", "released", "release_length_cm", "period", "recaptured", "mean_length_cm"]
    return pd.DataFrame(rows, columns=names)


def recapture_score(table, step, l_inf, k):
    """The negative log likelihood, as a function of m_ref, f_max, l_50, slope and reporting."""
    groups = [
        (
            rows["released"].iloc[0],
            rows["recaptured"].to_numpy(),
            period_lengths(rows["release_length_cm"].iloc[0], len(rows), step, l_inf, k).tolist(),
        )
        for _, rows in table.groupby("group")
    ]

    def score(values):
        total = 0.0
        for released, caught, lengths in groups:
            chances = np.maximum(return_chances(lengths, step, *values), 1e-300)
            total -= caught @ np.log(chances) + (released - caught.sum()) * math.log(
                max(1 - chances.sum(), 1e-300)
            )
        return total

    return score


def gpim(s, l_inf, k, temperature, f_max, production, efficiency, levels, natural=None):
    """Daily steps for a carnivore. Gives the paper's mean, the ceiling, kg caught and kg eaten."""
    age = np.arange((s.t0 - np.log(1 - s.release_length / l_inf) / k) * 365, s.max_age_days)
    length = l_inf * (1 - np.exp(-k * (age / 365 - s.t0)))
    weight, w_inf = (s.weight_a * (10 * cm) ** s.weight_b for cm in (length, l_inf))
    ratio = 10 ** (
        7.964 - 0.204 * np.log10(w_inf) - 1965 / (temperature + 273.15) + 0.083 * s.aspect_ratio
    )
    if natural is None:
        natural = 10 ** (
            -0.0066
            - 0.279 * np.log10(l_inf)
            + 0.6543 * np.log10(k)
            + 0.4634 * np.log10(temperature)
        )
    fishing = f_max / (1 + np.exp(-s.slope * (length - s.l_50))) / 365
    total = natural * s.l_mature / length / 365 + fishing
    alive = np.exp(-np.append(0, np.cumsum(total)[:-1]))
    densities, ceilings, eaten = [], [], 0
    for level, parts in zip(levels, s.diet, strict=True):
        ration = weight * ratio / 365 * np.interp(length, s.diet_lengths, parts)
        allowed = s.share * 10_000 * production * efficiency ** (level - 1)
        if ration.max() > 0:
            densities.append(allowed / ration.max() / alive[ration.argmax()])
            ceilings.append(allowed / (alive * ration).max())
        eaten += alive @ ration / 1000
    caught = np.sum(fishing / total * alive * (1 - np.exp(-total)) * weight) / 1000
    return np.mean(densities), min(ceilings), caught, eaten
