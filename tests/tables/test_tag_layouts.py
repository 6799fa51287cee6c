"""Tag returns: long, wide, and one row per fish."""

from datetime import datetime

import pandas as pd
import pytest

from tables.reading import LONG, RELEASES, asked, read, refused, warned
from tables.saving import as_xlsx, grid

KIND = "tag_returns"
WIDE = (
    "Group,Released,Release length (cm),Recaptured Q1,Recaptured Q2,Length Q1 (cm),Length Q2 (cm)\n"
)
ONE_YEAR = RELEASES + "A,500,20,2021-01-01,2021-12-31\n"
FISH = "Group,Recapture date,Length (cm)\n"


def counts(fish, releases=ONE_YEAR, **reading):
    return read([releases, fish], KIND, period_years=0.25, **reading)["recaptured"]


def test_a_header_of_two_tiers():
    rows = grid("""
Cod trial
Group|Release||Recaptures||Mean length (mm)||Notes
|Number|Length (mm)|Q1|Q2|Q1|Q2|
A|500|200|4|2|220|245|cold
B|600|210|7||230||
Total|1100||11|2|||
""")
    table = read(as_xlsx(rows, merge=["A2:A3", "B2:C2", "D2:E2", "F2:G2"]), KIND)
    assert table["recaptured"] == [4, 2, 7]
    assert table["mean_length_cm"] == [22, 24.5, 23]
    assert table["period_length_years"] == [0.25] * 3


def test_bare_numbers_as_the_second_tier():
    rows = grid(
        "Group|Released|Release length (cm)|Recaptures||Length (cm)|\n"
        "|||1|2|1|2\nA|500|20|4|2|22|24"
    )
    asked(as_xlsx(rows), KIND, "period_years")
    assert read(as_xlsx(rows), KIND, period_years=1)["recaptured"] == [4, 2]


@pytest.mark.parametrize(
    "rows", [WIDE + "A,500,20,4,-,22,\n", LONG + "A,500,20,1,4,22\nA,500,20,2,,\n"]
)
def test_a_dash_or_an_empty_last_count_is_asked_about(rows):
    asked(rows, KIND, "missing_periods")
    assert read(rows, KIND, missing_periods="zero")["recaptured"] == [4, 0]
    assert read(rows, KIND, missing_periods="unmonitored")["recaptured"] == [4]


def test_a_wide_group_without_counts_is_pointed_out():
    table, warning = warned(WIDE + "A,500,20,4,2,22,24\nB,600,21,,,,\n", KIND)
    assert table["group"] == ["A", "A"]
    assert "Group B has no period with a count" in warning


def test_a_wide_column_that_is_not_understood_is_pointed_out():
    _, warning = warned(WIDE.replace("d Q2", "d Q2 (so far)") + "A,500,20,4,2,22,24\n", KIND)
    assert "“Recaptured Q2 (so far)” was not used" in warning


def test_monitored():
    header = LONG.strip() + ",Monitored\n"
    rows = "A,500,20,1,4,22,yes\nA,500,20,2,0,#DIV/0!,no\nA,500,20,3,1,26,TRUE\nA,500,20,4,0,,0\n"
    table = read(header + rows, KIND)
    assert table["recaptured"] == [4, None, 1]
    assert read(pd.DataFrame(table), KIND) == table
    assert "has recaptures" in refused(header + "A,500,20,1,4,22,0\n", KIND)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,500,20,1993,4,22", "row 2, column D (“Quarter”) is 1993. Number the periods"),
        ("A,500,20,0,4,22", "is 0. Number the periods"),
        ("A,500,20,1,4,22\nA,500,20,1,4,22", "already has that period"),
        ("A,500,20,1,4,22\nA,400,20,2,4,22", "row 3, column B (“Released”) is 400"),
        ("A,500,20,1,4.5,22", "is 4.5. Give a whole number"),
        ("A,500,20,1,4,2.2", "under half the length at release"),
        ("Bay,500,20,1,4,22\nBAY,500,20,2,4,22", "almost the same name"),
    ],
)
def test_refusals(rows, words):
    assert words in refused(LONG + rows, KIND)


def test_names_that_differ_unseen_are_one_group():
    rows = "Å b,500,20,1,4,22\nA\u030a\xa0b ,500,20,2,3,24\n"
    assert read(LONG + rows, KIND)["group"] == ["Å b"] * 2


def test_the_season_of_recapture_is_not_the_season_of_release():
    rows = "Season," + LONG + "spring,A,500,20,1,4,22\nsummer,A,500,20,2,3,24\n"
    table, warning = warned(rows, KIND)
    assert "season" not in table
    assert "changes within group A" in warning


def test_a_calendar_year_has_four_whole_quarters():
    fish = FISH + "A,2021-01-01,20\nA,2021-02-01,23\nA,2021-03-01,\nA,2021-12-31,30\n"
    table = read([ONE_YEAR, fish], KIND, period_years=0.25)
    assert table["recaptured"] == [3, 0, 0, 1]
    assert table["mean_length_cm"] == [21.5, None, None, 30]


@pytest.mark.parametrize(
    "typed",
    [
        '"May 13, 2021"',
        "13-May-21",
        "13.05.2021",
        "5/13/21",
        "44329",
        "20210513",
        "2021-05-13T10:00",
    ],
)
def test_dates(typed):
    assert counts(f"{FISH}A,{typed},\n") == [0, 1, 0, 0]


def test_day_or_month_first():
    fish = FISH + "A,02/11/2021,25\n"
    asked([ONE_YEAR, fish], KIND, "day_first", period_years=0.25)
    assert counts(fish, day_first=True) == [0, 0, 0, 1]
    assert counts(fish, day_first=False) == [1, 0, 0, 0]
    assert counts(fish.replace("date", "date (dd/mm/yyyy)")) == [0, 0, 0, 1]


def test_dates_that_excel_half_converted():
    fish = [FISH.strip().split(","), ["A", datetime(2021, 5, 3), 22], ["A", "25/03/2021", 22]]
    assert "swapped day and month" in refused([ONE_YEAR, as_xlsx(fish)], KIND, period_years=0.25)


@pytest.mark.parametrize(
    "row", ["A,unknown,", "A,,", "A,,25", "A,2021,", "A,2020-12-31,22", "Z,2021-02-01,22"]
)
def test_a_fish_that_cannot_be_placed_is_refused(row):
    assert "row 3" in refused(
        [ONE_YEAR, f"{FISH}A,2021-02-01,22\n{row}\n"], KIND, period_years=0.25
    )


def test_several_fish_in_a_row():
    fish = "Group,Date,Length (cm),Number of fish\nA,2021-02-01,22,3\nA,2021-02-02,26,1\n"
    question = asked([ONE_YEAR, fish], KIND, "columns", period_years=0.25)
    assert (question.key, list(question.choices)) == ("recaptured", ["Number of fish", ""])
    table = read(
        [ONE_YEAR, fish], KIND, period_years=0.25, columns={"recaptured": "Number of fish"}
    )
    assert (table["recaptured"][0], table["mean_length_cm"][0]) == (4, 23)
    assert counts(fish, columns={"recaptured": ""}) == [2, 0, 0, 0]


def test_the_end_of_monitoring():
    releases = "Group,Released,Length (cm),Date\nA,500,20,2021-01-01\n"
    fish = FISH + "A,2021-02-01,22\nA,2021-08-01,28\n"
    asked([releases, fish], KIND, "monitored_until", period_years=0.25)
    assert counts(fish, releases, monitored_until="last recapture") == [1, 0]
    assert counts(fish, releases, monitored_until=datetime(2021, 10, 15)) == [1, 0, 1]
    reading = {"period_years": 0.25, "monitored_until": "soon"}
    assert "`monitored_until`" in refused([releases, fish], KIND, **reading)
    _, warning = warned([releases, fish], KIND, period_years=0.25, monitored_until="2021-07-15")
    assert "after monitoring ended" in warning


def test_releases_and_fish_on_one_sheet():
    rows = (
        "Group,Released,Release length (cm),Release date,Monitored until,"
        "Recapture date,Length (cm)\n"
        "A,500,20,2021-01-01,2021-07-10,2021-02-01,22\n,,,,,2021-05-01,25\n"
        "B,600,21,2021-01-01,2021-07-10,,\n"
    )
    table = read(rows, KIND, period_years=0.25)
    assert (table["group"], table["recaptured"]) == (list("AABB"), [1, 1, 0, 0])


def test_an_answer_for_one_sheet_leaves_the_other_alone():
    fish = "Kode,Recapture date,Length (cm)\nA,2021-02-01,22\n"
    assert asked([ONE_YEAR, fish], KIND, "columns", period_years=0.25).key == "group"
    assert counts(fish, columns={"group": "Kode", "mean_length_cm": "Length (cm)"}) == [1, 0, 0, 0]


def test_two_sheets_of_releases_or_of_fish():
    fish = FISH + "A,2021-02-01,22\n"
    assert "both list releases" in refused([ONE_YEAR, ONE_YEAR, fish], KIND, period_years=0.25)
    files = [ONE_YEAR, fish, FISH + "A,2021-12-01,22\n"]
    last = list(asked(files, KIND, "sheet", period_years=0.25).choices)[-1]
    assert read(files, KIND, period_years=0.25, sheet=last)["recaptured"] == [0, 0, 0, 1]


def test_months_counted_in_threes_are_not_quarters():
    rows = LONG.replace("Quarter", "Months after release") + "A,500,20,3,4,22\nA,500,20,6,4,24\n"
    assert "steps of 3" in refused(rows, KIND, period_years=0.25, missing_periods="zero")


def test_lengths_far_too_long_are_pointed_out():
    _, warning = warned(LONG + "A,500,20,1,4,22\nA,500,20,2,4,240\nA,500,20,3,1,26\n", KIND)
    assert "row 3 has a length of 240 cm" in warning
    assert "11 times" in warned(LONG + "A,500,20,1,4,220\n", KIND)[1]


def test_a_season_in_another_letter_case_is_the_same_season():
    rows = "Spring,A,500,20,1,4,22\nspring,A,500,20,2,3,24\nspring,B,600,21,1,3,24\n"
    assert read("Season," + LONG + rows, KIND)["season"] == ["Spring"] * 3


def test_an_empty_column_of_seasons():
    assert read("Season," + LONG + ",A,500,20,1,4,22\n", KIND)["recaptured"] == [4]
