"""A log with one row for each event of each tag, and the words for what became of a fish."""

import re

import numpy as np
import pandas as pd

from ..core.checks import InputError
from .extract import Extract
from .options import Options, Question

_MEANINGS = {
    "kept": "The fish was caught and kept",
    "put back": "The fish was caught and put back alive",
    "release": "The fish was tagged and first released",
    "other": "Not a catch: leave these rows out",
}
_WORDS = {
    "other": r"found dead|dead on|natural|shed|tag (found|only|lost)|detect|scan",
    "kept": r"kept|keep|harvest|kill|retain|landed|sold|eaten|removed|dead|died|not (re|put)",
    "put back": r"releas|put back|return|alive|\blive\b|let go|c ?& ?r",
    "release": r"^(first |initial )?(tagg|mark(ed|ing)?$|stock|deploy|implant|tag$)",
    "catch": r"recap|recov|caught|catch|captur",
}


def meanings(
    found: Extract, name: str, rows: pd.Index, options: Options, allowed: list[str]
) -> pd.Series:
    """What each of these rows says. A word that is not known is asked about."""
    typed = found.table.loc[rows, name].fillna("")
    header = next(item.header for item in found.layout.found if item.name == name)
    order = ["other", "release", "kept", "put back", "catch"]
    known = {}
    for text in typed.unique():
        guesses = [m for m in order if m in allowed and re.search(f"(?i){_WORDS[m]}", text)]
        if re.fullmatch(r"(?i)y(es)?|no?|true|false|[01]", text):  # an answer to the header
            about = [m for m in ("kept", "put back") if re.search(f"(?i){_WORDS[m]}", header)]
            yes = text[0] in "yYtT1"
            guesses = [m if yes else {"kept": "put back", "put back": "kept"}[m] for m in about]
        known[text] = options.meanings.get(text) or next(iter(guesses), None)
        if known[text] not in allowed:
            text_of_question = (
                f"In the column “{header}”, some rows say “{text}”. What does that mean?"
                if text
                else (
                    f"The column “{header}” is empty in some rows that need it. What does that "
                    "mean?"
                )
            )
            choices = {m: label for m, label in _MEANINGS.items() if m in allowed}
            raise Question(text_of_question, "meanings", choices, text)
    return typed.map(known)


def put_back(found: Extract, rows: pd.Index, options: Options) -> pd.Series:
    """For each of these recaptures, 1 if the fish was put back, 0 if kept, and NaN if no catch."""
    said = meanings(found, "fate", rows, options, ["kept", "put back", "other"])
    return said.map({"kept": 0.0, "put back": 1.0}).astype(float)


def releases_and_recaptures(found: Extract, options: Options) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One row for each group, and one for each recapture with the day of its own release."""
    table = found.table
    found.require("tag", table["tag"].notna(), "Give the tag's number.")
    found.require("recapture_date", table["recapture_date"].notna(), "Give the date.")
    event = pd.Series("catch", table.index)
    if "event" in table:
        event = meanings(found, "event", table.index, options, [*_MEANINGS, "catch"])
    later = event.map({"release": 0, "put back": 1}).fillna(2)
    table = table.assign(later=later).sort_values(["recapture_date", "later"], kind="stable")
    event, first = event[table.index], ~table["tag"].duplicated()
    # "Released" is the first release on a tag's first row, and a fish put back on any other.
    released = first & (event.isin(["release", "put back"]) | ("event" not in table))
    found.require(
        "tag",
        first | (event != "release"),
        "This tag has an earlier row. Give each fish its own tag, and check the dates.",
    )
    fish = table[released].set_index("tag")
    if fish.empty:
        raise InputError("The log has no row for the release of any tag. Add those rows.")
    found.require(
        "mean_length_cm", table["mean_length_cm"][released].fillna(1) > 0, "Give a number above 0."
    )
    if "group" in table and fish["group"].notna().any():
        found.require("group", table["group"][released].notna(), "Name the release group.")
    else:
        months = {
            day: f"{pd.Timestamp.fromordinal(int(day)):%Y-%m}"
            for day in fish["recapture_date"].unique()
        }
        fish["group"] = fish["recapture_date"].map(months)
        found.notes.append("The fish released in each month make one group.")

    caught = table[~released & (event != "other")]
    if (strange := ~caught["tag"].isin(fish.index)).any():
        found.caution(
            f"Recaptures of tags that have no release are left out: {strange.sum():,}. The first "
            f"is {caught['tag'][strange].iloc[0]}."
        )
        found.left_out |= dict.fromkeys(caught.index[strange], "unknown")
        caught = caught[~strange]
    found.left_out |= dict.fromkeys(event.index[event == "other"], "no catch")
    caught = caught.assign(
        group=caught["tag"].map(fish["group"]),
        release_date=caught["tag"].map(fish["recapture_date"]),
        put_back=_fates(found, caught, event[caught.index], options),
    )
    gone = (caught["put_back"] == 0).groupby(caught["tag"]).cumsum() - (caught["put_back"] == 0)
    found.require(
        "tag", gone == 0, "An earlier row says that this fish was kept. Correct one of the two."
    )
    return _groups(found, fish), caught


def _fates(found: Extract, caught: pd.DataFrame, event: pd.Series, options: Options) -> pd.Series:
    fates = event.map({"kept": 0.0, "put back": 1.0}).astype(float)
    unsaid, again = fates.index[fates.isna()], caught["tag"].duplicated(keep="last")
    if "fate" in caught:
        fates[unsaid] = put_back(found, unsaid, options)
    elif len(unsaid) < len(fates) and fates.nunique() == 1:  # only the other fate gets a word
        fates[unsaid] = 1 - fates.max()
    elif again[unsaid].any():
        if (last := options.meanings.get("last recapture")) is None:
            raise Question(
                "Some fish were caught more than once, but the log does not say which were kept. "
                "The best fix is a column “Fate”. What happened at a fish's last recapture?",
                "meanings",
                {meaning: _MEANINGS[meaning] for meaning in ("kept", "put back")},
                "last recapture",
            )
        fates[unsaid] = (again | (last == "put back"))[unsaid].astype(float)
    elif len(unsaid):
        found.notes.append("The log gives no fates, so every recaptured fish is taken as kept.")
        fates[unsaid] = 0.0
    return fates


def _groups(found: Extract, fish: pd.DataFrame) -> pd.DataFrame:
    by_group = fish.groupby("group")
    lengths = by_group["mean_length_cm"].agg(["mean", "std"])
    if lengths["mean"].isna().any():
        raise InputError(
            f"No fish of group {lengths['mean'].isna().idxmax()} has a length at release. Give "
            "some."
        )
    if (spread := lengths["std"] / lengths["mean"]).max() > 0.25:
        found.caution(
            f"The fish of group {spread.idxmax()} differ greatly in length. Split it by size, in "
            "a column “Batch”."
        )
    columns = {
        "released": by_group.size().astype(float),
        "release_length_cm": np.round(lengths["mean"], 10),
        # All its fish must have been watched through a period for that period to count.
        "release_date": by_group["recapture_date"].max(),
    }
    return pd.DataFrame(columns)
