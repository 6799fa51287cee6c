"""Invented field records. Each file stands for a kind, so each test also tries others of its kind.

The fish have l_inf 60, k 0.45, m_ref 6 at 5 cm and a weight of 0.01 g per cm³, unless a test says.
"""

import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from simulated_lakes import Lake

import stockwidgets as sw

from .reading import LONG, RELEASES, SURVIVAL, asked, read, refused, warned

pytestmark = pytest.mark.filterwarnings("ignore::stockwidgets.InputWarning")
TAGS, GROWTH = "tag_returns", {"l_inf": 60, "k": 0.45}


def text(records, name, **renamed):
    content = (records / name).read_text(encoding="utf-8")
    for old, new in renamed.items():
        assert old.replace("_", " ") in content
        content = content.replace(old.replace("_", " "), new)
    return content


def holds(fit, truth, within):
    m_ref = fit.estimates.loc["m_ref"]
    return m_ref["low_wide"] < truth < m_ref["high_wide"] and m_ref["estimate"] == approx(
        truth, rel=within
    )


@pytest.mark.parametrize("marked", ["Number marked", "Tagged", "No. fin-clipped", "Tags released"])
def test_only_marked_fish_count_as_released(records, marked):
    fit = sw.fit_recaptures(text(records, "stocked-and-marked.csv", Number_marked=marked), 0.25)
    assert fit.parameters["m_ref"] == approx(6.85, abs=0.01)
    assert "“Number stocked” is not" in " ".join(fit.notes)


@pytest.mark.parametrize(
    ("header", "value"), [("With CWT", 10000), ("% marked", 5), ("Untagged", 190000)]
)
def test_other_signs_that_few_were_marked_are_asked_about(records, header, value):
    table = text(records, "stocked-and-marked.csv", Number_marked=header).replace(
        ",10000,", f",{value},"
    )
    assert header in asked(table, TAGS, "columns").text


@pytest.mark.parametrize("header", ["Lake", "Reservoir", "Water body", "Lago"])
def test_two_waters_are_not_pooled(records, header):
    table = text(records, "two-lakes.csv", Lake=header)
    question = asked(table, "abundance", "where")
    assert question.key == header and "North, South" in question.text
    found = [sw.schnabel(table, where={header: lake}).estimate for lake in ("North", "south")]
    assert found == approx([497.4, 502.5], abs=0.05)
    assert "North, South" in refused(table, "abundance", where={header: "East"})
    assert "Pond" in refused("Caught\n5\n", "abundance", where={"Pond": "A"})


@pytest.mark.parametrize("header", ["Species", "Kind"])
def test_two_price_lists_are_not_merged(records, header):
    table = text(records, "two-species-prices.csv", Species=header)
    assert "Carp, Tilapia" in asked(table, "prices", "where").text
    assert read(table, "prices", where={header: "Carp"})["length_cm"] == [5, 10, 15]


def test_grades_and_gears_are_no_reason_to_ask():
    grades = "Grade,Length (cm),Price\nFry,3,0.1\nFry,5,0.2\nYearling,15,1\nYearling,20,2\n"
    assert len(read(grades, "prices")["price"]) == 4
    samples = "Sample,Gear,Caught,Recaptured\n1,net,50,0\n1,hook,10,0\n2,net,40,6\n2,hook,15,1\n"
    assert read(samples, "abundance") == {
        "sample": [1, 2],
        "caught": [60, 55],
        "recaptured": [0, 7],
    }
    tags = LONG.replace("\n", ",Gear\n") + "A,500,20,1,3,22,net\nA,500,20,1,1,26,hook\n"
    assert [read(tags, TAGS)[name] for name in ("recaptured", "mean_length_cm")] == [[4], [23]]


def test_sets_of_releases_and_of_experiments():
    releases = (
        RELEASES.replace("\n", ",Pond\n")
        + "A,500,20,2021-01-01,2021-04-01,1\nB,400,20,2021-01-01,2021-04-01,2\n"
    )
    tables = [releases, "Group,Date,Length (cm)\nA,2021-02-01,22\nB,2021-02-01,23\n"]
    asked(tables, TAGS, "where", period_years=0.25)
    assert read(tables, TAGS, period_years=0.25, where={"Pond": 2})["mean_length_cm"] == [23]
    assert read(tables, TAGS, period_years=0.25, where={"Pond": "(all)"})["group"] == ["A", "B"]
    header = SURVIVAL.replace("\n", ",Species\n")
    asked(header + "A,5,1,10,0.1,Carp\nA,9,1,10,0.2,Pike\n", "survival", "where")
    read(header + "A,5,1,10,0.1,Carp\nB,9,1,10,0.2,Pike\n", "survival")


def test_unused_columns_are_named_in_the_result():
    assert (
        "Columns not used: Weather."
        in sw.schnabel("Caught,Recaptured,Weather\n60,0,dry\n55,9,wet\n").notes
    )


@pytest.mark.parametrize("header", ["Newly marked", "New marks", "New tags", "Newly tagged"])
def test_newly_marked(records, header):
    assert sw.schnabel(text(records, "newly-marked.csv", Newly_marked=header)).estimate == approx(
        1051, abs=0.5
    )


def test_other_ways_to_tell_how_many_marks_went_back(records):
    table = text(records, "newly-marked.csv", Newly_marked="Marked")
    question = asked(table, "abundance", "columns")
    assert sw.schnabel(table, columns={question.key: "Marked"}).estimate == approx(1051, abs=0.5)
    rows = pd.read_csv(records / "newly-marked.csv")
    new = rows.pop("Newly marked")
    for other in (
        {"Marked at large": new.cumsum() - new},
        {"Died": rows["Caught"] - rows["Recaptured"] - new},
    ):
        assert sw.schnabel(rows.assign(**other)).estimate == approx(1051, abs=0.5)


def test_a_share_that_dies_is_not_a_rate(records):
    rows = pd.read_csv(records / "annual-mortality.csv")
    share = rows.pop("Annual mortality")
    fit = sw.fit_allometry(records / "annual-mortality.csv")
    assert fit.estimates["estimate"].tolist() == approx([-0.288, 3], rel=0.1)
    assert "converted" in " ".join(fit.notes)
    for header, values in {
        "Mortality (% per year)": 100 * share,
        "Annual survival": 1 - share,
        "Monthly mortality (%)": 100 - 100 * (1 - share) ** (1 / 12),
        "Mortality": share.map("{:.1%}".format),
    }.items():
        rates = sw.read_table(rows.assign(**{header: values}), "mortality")["m_per_year"]
        assert rates.tolist() == approx((-np.log(1 - share)).tolist()), header
    unsure = rows.assign(**{"Annual mortality rate": share})
    asked(unsure, "mortality", "mortality_is")
    assert read(unsure, "mortality", mortality_is="rate")["m_per_year"] == share.tolist()


def test_kilograms_are_not_counts():
    table = "Sample,Catch (kg),Tag\n1,60,17\n2,55,18\n"
    assert "None of its other columns" in refused(table, "abundance")
    assert "holds weights" in refused(table, "abundance", columns={"caught": "Catch (kg)"})


def test_an_error_cell_is_refused_by_name(records):
    assert "row 4, column D (“Growth (cm per year)”) is #DIV/0!" in refused(
        records / "error-cell.xlsx", "survival"
    )
    assert "is #REF!" in refused(LONG + "A,500,20,1,4,#REF!\n", TAGS)
    assert "is #DIV/0!" in refused(LONG + "A,500,20,1,4,22\nA,500,20,2,#DIV/0!,\n", TAGS)
    assert read(LONG + "A,500,20,1,0,#DIV/0!\n", TAGS)["mean_length_cm"] == [None]


def test_cells_formatted_as_per_cent_beside_typed_numbers(records):
    assert read(records / "mixed-percent.xlsx", "survival")["survival"] == [
        0.08,
        0.17,
        0.26,
        0.33,
        0.41,
        0.45,
    ]


@pytest.mark.parametrize("form", ["xls", "ods"])
def test_older_workbooks_show_their_per_cents_and_errors_too(form, tmp_path):
    header, path = SURVIVAL.strip().split(","), tmp_path / f"book.{form}"
    for growth in (10, "#DIV/0!"):
        rows = [header, ["A", 5, 1, 10, 17], ["A", 9, 1, growth, 0.26]]
        (as_xls if form == "xls" else as_ods)(rows, path)
        if growth == 10:
            assert read(path, "survival")["survival"] == [0.17, 0.26]
        else:
            assert "row 3, column D (“Growth (cm per year)”) is #DIV/0!" in refused(
                path, "survival"
            )


def as_xls(rows, path):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            else:
                sheet.write(r, c, cell, xlwt.easyxf(num_format_str="0%" if cell == 0.26 else None))
    book.save(path)


def as_ods(rows, path):
    from odf import opendocument, table, text

    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for row in rows:
        sheet.addElement(cells := table.TableRow())
        for cell in row:
            kind = "string" if isinstance(cell, str) else "percentage" if cell == 0.26 else "float"
            made = table.TableCell(valuetype=kind, **({} if kind == "string" else {"value": cell}))
            if cell == "#DIV/0!":
                made.setAttrNS(
                    "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0",
                    "value-type",
                    "error",
                )
            made.addElement(text.P(text=str(cell)))
            cells.addElement(made)
    book.spreadsheet.addElement(sheet)
    book.save(path)


@pytest.mark.parametrize(
    "words",
    [
        {},
        {"hatchery_trap": "trap"},
        {"Recovered_at": "Notes", "hatchery_trap": "weir"},
        {"Returns": "Spawners", "hatchery_trap": "x"},
    ],
)
def test_spawners_are_not_a_catch(records, words):
    table = text(records, "returning-adults.csv", **words)
    # 172 of 40,000 came back from the 8 cm release.
    assert (
        "spawners" in (said := asked(table, TAGS, "caught_by").text)
        and "8 cm: 0.43% (0.368% to 0.499%)" in said
    )
    assert len(sw.read_table(table, TAGS, caught_by="fishery")) == 15


def test_a_fishers_trap_is_a_gear(records):
    read(text(records, "returning-adults.csv", Recovered_at="Gear", hatchery_trap="trap"), TAGS)


def test_calendar_years(records):
    assert (
        "G1 has no count for period 1"
        in asked(records / "calendar-years.csv", TAGS, "missing_periods").text
    )
    fit = sw.fit_recaptures(records / "calendar-years.csv", 1, missing_periods="unmonitored")
    assert holds(fit, 6, 0.25)


def test_release_year_by_recovery_year(records):
    fit = sw.fit_recaptures(records / "release-by-recovery-year.csv", 1, fixed=GROWTH)
    assert holds(fit, 6, 0.25) and "start of its year" in " ".join(fit.notes)
    assert fit.fitted.query("group == '2018'")["recaptured"].tolist() == [319, 416, 96, 19]
    with pytest.raises(sw.InputError, match="fix `l_inf` and `k`"):
        sw.fit_recaptures(records / "release-by-recovery-year.csv", 1)
    early = text(records, "release-by-recovery-year.csv").replace(",,96", ",3,96")
    assert "before the release" in refused(early, TAGS)


@pytest.mark.parametrize(
    ("header", "when"),
    [
        ("Quarter", ["2019 Q4", "2020 Q1"]),
        ("Period", ["Q4-2019", "Q1-2020"]),
        ("Year,Quarter", ["2019,4", "2020,Q1"]),
    ],
)
def test_calendar_quarters(header, when):
    table = f"Batch,Released,Release length (cm),Release date,{header},Returns\n"
    table += "".join(f"A,500,20,2019-11-16,{w},{n}\n" for w, n in zip(when, (4, 9), strict=True))
    clean = read(table, TAGS)
    assert (clean["period"], clean["recaptured"]) == ([1, 2], [4, 9])
    assert clean["first_period_years"] == approx([46 / 365.25] * 2)
    assert read(pd.DataFrame(clean).astype({"mean_length_cm": float}), TAGS) == clean


def test_a_release_late_in_the_year_has_a_short_first_year():
    lake, rng, rows = (
        Lake("good", 1, 60, 0.45, 6, 0.6, 30, 0.4, 0.6, 1, 0, 0),
        np.random.default_rng(0),
        [],
    )
    for size in (8, 12, 16, 20):
        when, length = lake.returns(rng, 100_000, size, 6)
        for year in range(6):
            these = length[(when + 0.75) // 1 == year]
            rows.append(
                (
                    size,
                    100_000,
                    size,
                    "2016-10-01",
                    2016 + year,
                    these.size,
                    these.mean() if these.size else None,
                )
            )
    names = [
        "Batch",
        "Released",
        "Release length (cm)",
        "Release date",
        "Year",
        "Returns",
        "Mean length (cm)",
    ]
    fit = sw.fit_recaptures(pd.DataFrame(rows, columns=names), 1)
    assert [fit.parameters[name] for name in ("l_inf", "k", "l_50")] == approx(
        [60, 0.45, 30], rel=0.04
    )
    assert holds(fit, 6, 0.2)


def test_months_and_weights(records):
    book = records / "months-and-weights.xlsx"
    asked(book, TAGS, "length_weight", period_years=0.25)
    fit = sw.fit_recaptures(book, 0.25, length_weight=(0.01, 3))
    assert holds(fit, 6, 0.25) and fit.groups["recaptured"].sum() == 403
    assert fit.groups["release_length_cm"].tolist() == approx([8, 12, 18], abs=0.02)
    assert "for mm" in refused(book, TAGS, period_years=0.25, length_weight=(1e-5, 3))


@pytest.mark.parametrize("month", ["March 2021", "2021-03", "03/2021", "Mar-21"])
def test_a_month_falls_in_its_quarter(month):
    tables = [
        RELEASES + "A,500,20,2021-01-01,Jun 2021\n",
        f"Group,Month,Length (cm)\nA,{month},22\n",
    ]
    assert read(tables, TAGS, period_years=0.25)["recaptured"] == [1, 0]


def test_lengths_stand_for_weights():
    table = "Length (cm),Mortality (per year)\n10,1.5\n"
    assert read(table, "mortality", length_weight=(0.02, 3))["weight_g"] == [20]


LOG = {"period_years": 0.25, "monitored_until": "2024-04-15"}


def test_fish_that_are_put_back_have_not_died_and_are_not_yield(records):
    fit = sw.fit_recaptures(records / "event-log.csv", **LOG)
    assert holds(fit, 4, 0.15)
    kept, released = 344, 2100
    # All tags are reported, but a tenth a year are lost, and the log ends after four years.
    caught = (
        sw.YieldModel(fit)
        .by_length(fit.groups["release_length_cm"], limits=False)["recapture"]
        .mean()
    )
    assert 1 < caught * fit.parameters["reporting"] / (kept / released) < 1.35
    plan = sw.plan_release(
        sw.datasets.mulloway().replace(area_ha=1e5),
        fit,
        prices=sw.PriceCurve(0.1, 0.2),
        length_range=[fit.groups["release_length_cm"].mean()] * 2,
        price_per_kg=5,
        budget=100,
        reporting=1,
    )
    assert 1 < plan.estimates.loc["caught_per_fish", "estimate"] / (kept / released) < 1.35


def test_the_same_log_in_other_words_and_any_order(records):
    log = pd.read_csv(records / "event-log.csv")
    clean = read(log, TAGS, **LOG)
    assert (sum(clean["recaptured"]), sum(clean["put_back"])) == (690, 346)
    one_column = log.assign(Event=log.pop("Fate").fillna("Released").replace({"Kept": "Harvested"}))
    log = pd.read_csv(records / "event-log.csv")
    yes_or_no = log.rename(columns={"Tag": "Tag no.", "Fate": "Kept"}).replace(
        {"Kept": "Y", "Released": "N"}
    )
    for other in (
        one_column,
        yes_or_no,
        log.drop(columns="Event"),
        log.sample(frac=1, random_state=0),
    ):
        assert read(other.reset_index(drop=True), TAGS, **LOG) == clean
    french = log.replace({"Released": "Relâché"})
    assert asked(french, TAGS, "meanings", **LOG).key == "Relâché"
    assert read(french, TAGS, meanings={"Relâché": "put back"}, **LOG) == clean
    assert "which were kept" in asked(log.drop(columns="Fate"), TAGS, "meanings", **LOG).text


def test_faults_in_a_log_are_named():
    log = (
        "Tag,Date,Event,Length "
        "(cm),Fate\n1,2020-01-01,Tagged,20,\n1,2020-02-01,Recaptured,22,Kept\n"
    )
    assert "was kept" in refused(log + "1,2020-03-01,Recaptured,23,Kept\n", TAGS, **LOG)
    assert "its own tag" in refused(log + "1,2020-03-01,Tagged,23,\n", TAGS, **LOG)
    assert "have no release" in warned(log + "2,2020-03-01,Recaptured,23,Kept\n", TAGS, **LOG)[1]


def test_when_small_fish_are_put_back_the_yield_is_of_large_ones():
    """A size limit of 40 cm, simulated fish by fish."""
    rng, rows, kg = np.random.default_rng(0), [], 0
    for size in (12, 16, 20):
        alive = np.ones(40_000, bool)
        for step in range(48 * 8):
            cm = 60 - (60 - size) * np.exp(-0.45 * (step + 0.5) / 48)
            alive &= rng.random(alive.size) > 4 * 5 / cm / 48
            caught = alive & (rng.random(alive.size) < 0.8 / (1 + np.exp(-0.4 * (cm - 28))) / 48)
            alive &= ~(caught & (cm > 40))
            kg += caught.sum() * (cm > 40) * 1e-5 * cm**3 / 120_000
            rows.append(
                (size, step // 12 + 1, caught.sum(), caught.sum() * (cm <= 40), caught.sum() * cm)
            )
    sums = (
        pd.DataFrame(rows, columns=["Batch", "Quarter", "Returns", "Put back", "cm"])
        .groupby(["Batch", "Quarter"])
        .sum()
        .reset_index()
    )
    sums = sums.assign(
        **{
            "Released": 40_000,
            "Release length (cm)": sums["Batch"],
            "Length (cm)": sums.pop("cm") / sums["Returns"],
        }
    )
    fit = sw.fit_recaptures(sums, 0.25, tag_loss=0, fixed={"reporting": 1}, method="joint")
    assert fit.parameters["m_ref"] == approx(4, rel=0.05)
    assert sw.YieldModel(fit).by_length([12, 16, 20], limits=False)[
        "yield_g"
    ].mean() / 1000 == approx(kg, rel=0.05)


def test_capture_histories(records):
    rows = pd.read_csv(records / "capture-histories.csv", index_col=0)
    strings = rows.astype(str).agg("".join, axis=1).rename("History")
    counted = strings.value_counts().rename("Frequency")
    book = io.BytesIO()
    strings.astype(int).to_excel(book)
    for table in (
        records / "capture-histories.csv",
        strings.to_csv(),
        counted.to_csv(),
        pd.read_excel(book),
        rows.replace(0, None),
    ):
        assert sw.schnabel(table).estimate == approx(392.5, abs=0.05)


def test_removal_passes(records):
    down = "Pass,Catch\n1,96\n2,51\n3,30\n"
    assert [
        sw.removal(t).estimate for t in (records / "removal-passes.csv", down, [96, 51, 30])
    ] == [210] * 3
    sites = text(records, "removal-passes.csv") + "Lower,77,50,37\nTop,40,9,\n"
    assert "Upper, Lower, Top" in asked(sites, "abundance", "where").text
    assert sw.removal(sites, where={"Site": "Lower"}).estimate == 233
    assert read(sites, "abundance", where={"Site": "Top"})["caught"] == [40, 9]


def test_size_classes(records):
    clean, warning = warned(records / "size-classes.csv", "prices")
    assert clean == {"length_cm": [5, 7, 10], "price": [0.06, 0.11, 0.24]} and "middle" in warning
    assert warned("Size,Price\n40–60 mm,1\n6 to 8 cm,2\n", "prices")[0]["length_cm"] == [5, 7]


def test_fingerlings_priced_by_weight(records):
    assert read(records / "price-per-kg.csv", "prices")["price"] == [0.075, 0.2, 0.64]
    assert read("Length (cm),Fish per kg,USD/kg price\n10,100,20\n", "prices")["price"] == [0.2]
    asked(table := "Length (cm),Price/kg\n10,20\n", "prices", "length_weight")
    assert read(table, "prices", length_weight=(0.01, 3))["price"] == [0.2]


def test_only_what_could_be_right_is_offered_with_its_values():
    table = (
        "Group,Antall,Tag,Fate,Vekt (kg),Release length (cm),Quarter,Returns,Length "
        "(cm)\nA,500,17,Kept,3,20,1,4,22\n"
    )
    assert asked(table, TAGS, "columns").choices == {"Antall": "Antall: 500…"}
    assert "None of its other" in refused("Size (cm),Pond\n5,North\n", "prices")


@pytest.mark.parametrize("table", ["5,0.1\n10,0.3\n", "Carp,5,0.1\nCarp,10,0.3\n"])
def test_a_table_without_headers_gets_a_question_and_keeps_its_first_row(table):
    question = asked(table, "prices", "columns")
    assert "no row of headers" in question.text
    columns = dict(zip(["length_cm", "price"], question.choices, strict=True))
    assert warned(table, "prices", columns=columns)[0] == {
        "length_cm": [5, 10],
        "price": [0.1, 0.3],
    }
