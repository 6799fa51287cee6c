"""A box, an answer and a cell take the same numbers."""

import pytest
from explorer_driver import opened, text_of, type_in

import stockwidgets as sw


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("$5", 5),
        ("2,50 €", 2.5),
        ("5 000", 5000),
        ("0.125", 0.125),
        ("1e3", 1000),
        ("١٢", 12),
    ],
)
def test_all_three_read_alike(typed, value):
    frame = opened("ReleaseSizeExplorer", view="cost")
    type_in(frame, "fixed", typed)
    assert frame.explorer.settings["fixed"] == value
    assert sw.NumberTask("?", value, tolerance=1e-9).judge(typed).right
    assert sw.read_table(f"Length (cm);Price\n5;{typed}\n", "prices")["price"][0] == value


@pytest.mark.parametrize("typed", ["5.000", "5,000"])
def test_five_thousand_is_never_silently_five(typed):
    frame = opened("ReleaseSizeExplorer", view="cost")
    type_in(frame, "survivors", typed)
    assert (frame.explorer.settings["survivors"], frame.fields["survivors"].box.value) == (
        5000,
        "5000",
    )
    frame = opened("CarryingCapacityExplorer")
    type_in(frame, "area_ha", typed)  # a pond or a lake
    assert "Write 5000 or 5." in text_of(frame) and frame.explorer.settings["area_ha"] == 1


def test_a_small_value_with_three_decimals_and_a_unit_need_no_question():
    frame = opened("CarryingCapacityExplorer", view="inputs")
    type_in(frame, "weight_b", "2.987")
    type_in(frame, "area_ha", "120 ha")
    assert [frame.explorer.settings[name] for name in ("weight_b", "area_ha")] == [2.987, 120]
