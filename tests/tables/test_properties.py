"""Any supported form of a table reads the same, and any other bytes give an InputError."""

import contextlib
import csv
import io
import random
import zipfile
from datetime import date, timedelta

import pandas as pd
import pytest

import stockwidgets as sw
from stockwidgets.core.checks import InputError, collect_warnings
from stockwidgets.tables.sources import Upload
from tables.saving import as_ods, as_text, as_xls, as_xlsx

NAMES = [
    "A",
    "Øst 2",
    "<b>A</b>",
    "=1+1",
    "007",
    "All Saints",
    "Mean Creek",
    "a;b",
    "x, y",
    "#4",
    "NA",
]
LAYOUTS = ["mortality", "survival", "abundance", "prices", "diet", "long", "wide", "fish"]


def lengths(rng, words, values):
    unit, factor = rng.choice([("cm", 1), ("mm", 10), ("inches", 1 / 2.54)])
    header = rng.choice(["{} ({})", "{} [{}]", "{} in {}", "{}_{}"]).format(rng.choice(words), unit)
    return {header: [value and value * factor for value in values]}


def scaled(rng, headers, values):
    header = rng.choice(list(headers))
    return {header: [value * headers[header] for value in values]}


def made_up(layout, rng):
    """The clean table, and its columns as someone might have them."""

    def some(low, high, count=6):
        return [rng.randrange(low * 100, high * 100) / 100 for _ in range(count)]

    if layout == "mortality":
        weight, rate = some(1, 3000), some(1, 5)
        typed = scaled(rng, {"Weight (g)": 1, "Body mass, kg": 0.001}, weight)
        typed |= scaled(rng, {"M (per year)": 1, "Monthly mortality": 1 / 12}, rate)
        return {"weight_g": weight, "m_per_year": rate}, typed
    if layout == "prices":
        size, price = some(2, 30), some(1, 9)
        typed = lengths(rng, ["Length", "Size"], size)
        typed |= scaled(rng, {"Price": 1, "Cost per 1000 fish": 1000}, price)
        return {"length_cm": size, "price": price}, typed
    if layout == "abundance":
        caught, again = rng.sample(range(50, 3000), 5), [0, *rng.sample(range(40), 4)]
        clean = {"sample": [1, 2, 3, 4, 5], "caught": caught, "recaptured": again}
        return clean, dict(
            zip(["Visit", "Catch", "No. of recaptures"], clean.values(), strict=True)
        )
    if layout == "survival":
        names, size = rng.sample(NAMES, 2) * 3, some(2, 30)
        time, growth, alive = some(1, 3), some(2, 20), some(0, 1)
        typed = {"Lake": names} | lengths(rng, ["Length at release", "Size"], size)
        typed |= scaled(rng, {"Years at large": 1, "Time (months)": 12, "Days": 365.25}, time)
        typed |= scaled(rng, {"Growth (cm/yr)": 1, "Growth (mm per month)": 10 / 12}, growth)
        typed |= scaled(rng, {"Survival": 1, "Survival (%)": 100}, alive)
        keys = [
            "experiment",
            "release_length_cm",
            "years_at_large",
            "growth_cm_per_year",
            "survival",
        ]
        return dict(zip(keys, [names, size, time, growth, alive], strict=True)), typed
    if layout == "diet":
        prey, level, part = rng.sample(NAMES, 3), some(1, 4, 3), rng.randrange(1, 50) / 100
        small, large = [part, 1 - part, 0], [0.25, part, 0.75 - part]
        typed = {"Prey": prey, "Trophic level": level, "50 mm": small, "20 cm": large}
        return {"prey": prey, "trophic_level": level, "5 cm": small, "20 cm": large}, typed
    return made_up_tags(layout, rng)


def made_up_tags(layout, rng):
    rows = []
    for name in rng.sample(NAMES, 3):
        released, size = rng.randrange(100, 90_000), rng.randrange(100, 300) / 10
        for period in 1, 2, 3:
            caught = rng.randrange(period == 1, 4)
            rows.append([name, released, size, period, caught, size + period if caught else None])
    keys = ["group", "released", "release_length_cm", "period", "recaptured", "mean_length_cm"]
    clean = dict(zip(keys, map(list, zip(*rows, strict=True)), strict=True))
    if layout == "wide":
        rows = rows[::3]
    elif layout == "fish":
        rows = [row for row in rows for _ in range(row[4])]
    name, released, size, period, caught, length = map(list, zip(*rows, strict=True))
    typed = {
        rng.choice(["Group", "Batch"]): name,
        rng.choice(["No. released", "Stocked"]): released,
    }
    typed |= lengths(rng, ["Release length", "Size at release"], size)
    if layout == "long":
        typed |= {"Quarter": rng.choice([period, [f"Q{p}" for p in period]]), "Returns": caught}
        typed |= lengths(rng, ["Mean length", "Length at recapture"], length)
    elif layout == "wide":
        for p in 1, 2, 3:
            typed[f"Recaptures Q{p}"] = clean["recaptured"][p - 1 :: 3]
            typed |= lengths(rng, [f"Q{p} length"], clean["mean_length_cm"][p - 1 :: 3])
    else:
        start = date(2021, 1, 15)
        form = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d %b %Y"])
        for header, days in {
            "Release date": [0] * len(rows),
            "Monitored until": [280] * len(rows),
            "Date caught": [92 * (p - 1) + rng.randrange(85) for p in period],
        }.items():
            typed[header] = [(start + timedelta(day)).strftime(form) for day in days]
        typed |= lengths(rng, ["Length"], length)
    return clean, typed


def untidy(typed, rng, as_words):
    """Rows in any order, with titles, notes and totals, and the arguments that they may need."""
    decimal, thousands = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0")])

    def cell(value):
        if value is None or isinstance(value, str) or not as_words:
            return "" if value is None else value
        digits = f"{value:,.10f}".rstrip("0").rstrip(".")
        return digits.translate({ord(","): thousands, ord("."): decimal})

    count = len(next(iter(typed.values())))
    if rng.random() < 0.5:
        typed = typed | {"Remarks": rng.choices(["", "", "cold, windy", "net 2; torn"], k=count)}
    headers = rng.sample(list(typed), len(typed))
    rows = [[cell(typed[header][i]) for header in headers] for i in rng.sample(range(count), count)]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(count), [""] * len(headers))
    if rng.random() < 0.4:
        summed = [h for h in headers[1:] if not any(isinstance(v, str) for v in typed[h])]
        sums = {header: cell(sum(filter(None, typed[header]))) for header in summed}
        rows.append(["Total", *(sums.get(header, "") for header in headers[1:])])
    rows.insert(0, list(map(rng.choice([str, str.upper, str.lower]), headers)))
    rows = [["Trial of 2021, north"], []] * rng.randrange(2) + rows
    rows += [[], ["Source: field book 3"]] * rng.randrange(2)
    margin = [""] * rng.randrange(2)
    return [margin + row for row in rows], {"decimal": decimal}


def saved(form, typed, rng):
    rows, answers = untidy(typed, rng, as_words=form == "text" or rng.random() < 0.3)
    if form != "text":
        return {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}[form](rows), answers
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    return as_text(rows, rng.choice(",;\t"), encoding, rng.choice(["\n", "\r\n"]), quoting), answers


def read(file, layout, **reading):
    kind = "tag_returns" if layout in ("long", "wide", "fish") else layout
    with collect_warnings():
        return sw.read_table(file, kind, period_years=0.25, **reading)


def in_order(table):
    table = table.round(6).astype(dict.fromkeys(table.select_dtypes("number"), float))
    return table.sort_values(list(table)).reset_index(drop=True)


def check_round_trip(layout, form, seed):
    rng = random.Random(f"{layout} {form} {seed}")
    clean, typed = made_up(layout, rng)
    file, answers = saved(form, typed, rng)
    try:
        table = read(file, layout)
    except InputError as error:
        if getattr(error, "argument", None) != "decimal":
            raise
        table = read(file, layout, **answers)
    pd.testing.assert_frame_equal(
        in_order(table[list(clean)]), in_order(pd.DataFrame(clean)), obj=f"seed {seed}"
    )
    pd.testing.assert_frame_equal(read(table, layout), table)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("form", "seeds"), [("text", 12), ("xlsx", 2), ("xls", 1), ("ods", 1)])
def test_any_form_reads_the_same(layout, form, seeds):
    for seed in range(seeds):
        check_round_trip(layout, form, seed)


PIECES = [b'"', b",", b";", b"\t", b"\n", b"\0", b"-", b"0", b"9" * 30, b"1e999", b"nan", b"Total"]
PIECES += [b"\xff\xfe", b"%", b" ", b"#", b"\xc2\xb2", b"31/02/2021", b"sep=", b"mm", b"Q9", b"."]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at, way = rng.randrange(len(data) + 1), rng.random()
        if way < 0.1:
            del data[at:]
        elif way < 0.3:
            del data[at : at + rng.randrange(30)]
        elif way < 0.4:
            data[at : at + 1] = rng.randbytes(1)
        else:
            data[at : at + rng.randrange(4)] = rng.choice(PIECES)
    return bytes(data)


def mutated_inside(data, rng):
    """A sound archive around a damaged sheet."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, mutated(part, rng) if name.endswith(("1.xml", "t.xml")) else part)
    return output.getvalue()


def check_damage(layout, form, seed):
    rng = random.Random(f"{layout} {form} {seed}")
    typed = made_up(layout, rng)[1]
    if form == "plain":
        data = as_text([list(typed), *zip(*typed.values(), strict=True)]).data
    else:
        data = saved(form, typed, rng)[0].data
    damage = mutated_inside if form in ("xlsx", "ods") and seed % 2 else mutated
    with contextlib.suppress(InputError):
        assert len(read(Upload("damaged", damage(data, rng)), layout, missing_periods="zero"))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("form", "seeds"), [("plain", 30), ("text", 10), ("xlsx", 2), ("xls", 1), ("ods", 2)]
)
def test_a_damaged_file_is_read_or_refused(layout, form, seeds):
    for seed in range(seeds):
        check_damage(layout, form, seed)


@pytest.mark.parametrize(
    "start", [b"", b"PK\3\4", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"sep=", b"%PDF"]
)
def test_random_bytes_are_refused(start):
    rng = random.Random(start)
    for layout in LAYOUTS:
        with pytest.raises(InputError):
            read(Upload("random", start + rng.randbytes(rng.choice([0, 3, 40, 2000]))), layout)
