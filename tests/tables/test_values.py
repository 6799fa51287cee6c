"""Numbers, units and headers."""

import pytest

from tables.reading import LONG, PRICES, SURVIVAL, asked, read, refused, warned
from tables.saving import as_text, as_xlsx, grid


def one_price(length, price, **reading):
    table = read(f"Length (cm)\tPrice\n{length}\t{price}\n", "prices", **reading)
    return table["length_cm"][0], table["price"][0]


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1,23,456", 123456),
        ("1.5E-1", 0.15),
        ("$0.15", 0.15),
        ("0,15 €", 0.15),
        ("kr 2,50", 2.5),
        ("0.15 USD", 0.15),
        ("'2.5", 2.5),
        ("\uff11\uff12", 12),
        ("\u0661\u066b\u0665", 1.5),
        ('="2.5"', 2.5),
    ],
)
def test_numbers(typed, value):
    assert one_price(5, typed) == (5, value)


@pytest.mark.parametrize("typed", ["12¹", "1½", "15¢", "1-2", "1 5", "12,34.5", "inf", "5%"])
def test_not_numbers(typed):
    message = refused(f"Length (cm)\tPrice\n5\t{typed}\n", "prices")
    assert f"row 2, column B (“Price”): “{typed}” is not a number" in message


@pytest.mark.parametrize(("typed", "cm"), [('5"', 12.7), ("5 in", 12.7), ("224mm", 22.4)])
def test_a_unit_in_the_cell(typed, cm):
    assert one_price(typed, 1) == (cm, 1)


def test_a_mark_that_may_be_either():
    asked("Length (cm)\tPrice\n5\t1,234\n", "prices", "decimal")
    assert one_price(5, "1,234", decimal=",") == (5, 1.234)
    assert one_price(5, "1,234", decimal=".") == (5, 1234)
    assert one_price("5,5", "1,234") == (5.5, 1.234)
    assert one_price("5.5", "1,234") == (5.5, 1234)
    assert read(PRICES + "5,1.234\n", "prices")["price"] == [1.234]
    asked(PRICES + '"5,5",1.234\n6.5,2\n', "prices", "decimal")


def test_thousands_of_fish():
    assert read(LONG + "A,6.982,20,1,2,22\n", "tag_returns")["released"] == [6982]
    asked(LONG + "A,5.000,20,1,2,22\n", "tag_returns", "decimal")
    assert read(LONG + "A,5.000,20,1,2,22\n", "tag_returns", decimal=",")["released"] == [5000]


def test_two_currencies():
    assert "mixes $ and €" in refused(PRICES + "5,$1\n6,€2\n", "prices")


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("LENGTH (MM),PRICE PER FISH (NOK)", (0.8, 20)),
        ("Size in inches,Cost per 1000", (20.32, 0.02)),
        ('TL ("),"Price/1,000 fish"', (20.32, 0.02)),
        ("length_mm,price_per_100", (0.8, 0.2)),
        ("Length,Price\nmm,USD per 100", (0.8, 0.2)),
        ("Length,Price\n(mm),zloty", (0.8, 20)),
        ("Fish,\nLength [mm],Unit price (€)", (0.8, 20)),
    ],
)
def test_price_headers(header, expected):
    table = read(f"{header}\n8,20\n", "prices")
    assert (table["length_cm"][0], table["price"][0]) == expected


@pytest.mark.parametrize("unit", ["per day", "1/day", "d⁻¹", "daily"])
def test_a_row_of_units(unit):
    table = read(as_xlsx([["Weight", "M"], ["kg", unit], [1.5, 0.002]]), "mortality")
    assert table == {"weight_g": [1500], "m_per_year": [0.7305]}


@pytest.mark.parametrize(
    "rows",
    [
        "Length,Price\n40,0.1\n50,0.2\n",
        "All lengths in mm\nLength,Price\n20,0.1\n30,0.2\n",
        "Length,Price\n20,0.1\n30,0.2\nLengths are in millimetres\n",
        "Length,Unit,Price\n20,mm,0.1\n30,mm,0.2\n",
        "Length,Price\n20,0.1\n30 mm,0.2\n",
    ],
)
def test_lengths_that_may_be_millimetres(rows):
    assert asked(rows, "prices", "units").key == "length_cm"
    assert read(rows, "prices", units={"length_cm": "mm"})["length_cm"] in ([2, 3], [4, 5])


def test_an_assumed_unit_is_said():
    table, warning = warned("Length,Price\n5,0.1\n", "prices")
    assert table["length_cm"] == [5]
    assert "read as “cm”" in warning


def test_a_title_that_gives_the_unit_of_price():
    rows = "Prices per 1000 fish\n" + PRICES + "5,100\n"
    assert asked(rows, "prices", "units").key == "price"
    assert read(rows, "prices", units={"price": "per 1000"})["price"] == [0.1]


@pytest.mark.parametrize("header", ["Total cost", "Price (1000 NOK)", "PRICE PER TON"])
def test_other_prices_are_not_the_price_of_a_fish(header):
    assert asked(f"Length (cm),{header}\n5,100\n", "prices", "columns").key == "price"


def test_a_chosen_column_must_measure_the_right_thing():
    rows, columns = "Length (cm),Price/kg\n5,100\n", {"price": "Price/kg"}
    assert "price of one fish" in refused(rows, "prices", columns=columns)
    rows, columns = "Weight (g),Dead (%)\n5,30\n", {"m_per_year": "Dead (%)"}
    assert "instantaneous" in refused(rows, "mortality", columns=columns)
    rows = LONG.replace("Released", "Fry (thousands)") + "A,50,20,1,2,22\n"
    assert "single fish" in refused(rows, "tag_returns", columns={"released": "Fry (thousands)"})


def test_weights_and_low_rates_need_a_unit():
    rows = "Weight,M\n2,0.004\n"
    assert asked(rows, "mortality", "units").key == "weight_g"
    assert asked(rows, "mortality", "units", units={"weight_g": "kg"}).key == "m_per_year"
    table = read(rows, "mortality", units={"weight_g": "kg", "m_per_year": "per day"})
    assert table == {"weight_g": [2000], "m_per_year": [1.461]}


def test_per_cent():
    def formatted(book):
        book["Data"]["E2"].number_format = "0%"

    plain, marked = (
        SURVIVAL.strip().split(","),
        SURVIVAL.replace("val", "val (%)").strip().split(","),
    )
    row = ["A", 5, 1, 10]
    assert read(as_xlsx([plain, [*row, 0.35]], change=formatted), "survival")["survival"] == [0.35]
    assert read(as_xlsx([marked, [*row, 35]]), "survival")["survival"] == [0.35]
    assert read(as_text([marked, [*row, "0.5%"]]), "survival")["survival"] == [0.005]
    assert read(as_xlsx([marked, [*row, 0.35]], change=formatted), "survival")["survival"] == [0.35]
    for file in as_xlsx([marked, [*row, 0.35]]), as_text([marked, [*row, 0.35]]):
        asked(file, "survival", "units")
        assert read(file, "survival", units={"survival": "proportion"})["survival"] == [0.35]
    file = as_text([plain, [*row, 0.5], [*row, 0.8], [*row, 0.9], [*row, 2], [*row, 4]])
    asked(file, "survival", "units")
    assert read(file, "survival", units={"survival": "percent"})["survival"][0] == 0.005


@pytest.mark.parametrize("header", ["Year", "Release month", "Release year"])
def test_a_calendar_column_is_not_a_time_at_large(header):
    rows = SURVIVAL.replace("Time at large (years)", header) + "A,5,6,10,0.1\n"
    assert asked(rows, "survival", "columns").key == "years_at_large"


def test_survival_in_field_units():
    header = "Site,Size at stocking (in),Months after release,Growth (mm/month),% surviving\n"
    assert read(header + "A,2,6,10,35\n", "survival") == {
        "experiment": ["A"],
        "release_length_cm": [5.08],
        "years_at_large": [0.5],
        "growth_cm_per_year": [12],
        "survival": [0.35],
    }


def test_unknown_headers_are_settled_one_by_one():
    rows = "Prisliste\nLengde (mm);Pris;Merknad\n50;0,15;\n"
    assert list(asked(rows, "prices", "columns").choices) == ["Lengde (mm)", "Pris"]
    columns = {"length_cm": "Lengde (mm)", "price": "pris"}
    assert read(rows, "prices", columns=columns) == {"length_cm": [5], "price": [0.15]}
    assert "“Prize”" in refused(PRICES + "5,1\n", "prices", columns={"price": "Prize"})


def test_either_of_two_columns_with_one_header_can_be_chosen():
    rows = "Length (cm),Price,Price\n5,1,2\n"
    choices = asked(rows, "prices", "columns").choices
    assert [read(rows, "prices", columns={"price": c})["price"] for c in choices] == [[1], [2]]


def test_a_column_without_a_header_can_be_chosen():
    rows = ",Trophic level,50 mm,20 cm\nWorms,2,100,25\nFish,3,,75\n"
    assert list(asked(rows, "diet", "columns").choices) == ["(column A)"]
    assert read(rows, "diet", columns={"prey": "(column A)"}) == {
        "prey": ["Worms", "Fish"],
        "trophic_level": [2, 3],
        "5 cm": [1, 0],
        "20 cm": [0.25, 0.75],
    }


def test_diet():
    rows = grid(
        "Prey|TL|Diet at length (mm)|\n||200|50\nWorms|2|25|100\nFish|3|75|0\nTotal||100|100"
    )
    table = read(as_xlsx(rows, merge=["A1:A2", "B1:B2", "C1:D1"]), "diet")
    assert (table["5 cm"], table["20 cm"]) == ([1, 0], [0.25, 0.75])
    rows = "Prey,Trophic level,50,200\nWorms,2,1,0.25\nFish,3,0,0.75\n"
    assert asked(rows, "diet", "units").key == "diet_lengths"
    assert read(rows, "diet", units={"diet_lengths": "mm"}) == table
    assert "sums to 0.9" in refused("Prey,Trophic level,5 cm\nWorms,2,0.9\n", "diet")
    assert "its own length" in refused("Prey,Trophic level,5 cm,50 mm\nWorms,2,1,1\n", "diet")
    _, warning = warned("Prey,Trophic level,5 cm,10-20 cm\nWorms,2,1,1\n", "diet")
    assert "“10-20 cm” was not used" in warning


def test_textbook_symbols_in_headers():
    rows = "Catch (C),Recaptures (R),Marked at large (M)\n60,0,0\n55,7,60\n"
    assert read(rows, "abundance") == {"caught": [60, 55], "recaptured": [0, 7]}
