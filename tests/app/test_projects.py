import errno
import json
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

import stockwidgets as sw
from stockwidgets.app import projects
from stockwidgets.app.home import EXPLORERS
from stockwidgets.tables.sources import Upload

pytestmark = pytest.mark.usefixtures("course_folder")
PROMISES = Path(__file__).parents[1] / "promises"


def tab(name="Lake", tool="ReleasePlanExplorer"):
    return sw.home(tool, name)


@pytest.mark.parametrize("tool", EXPLORERS)
@pytest.mark.slow
def test_every_tool_reopens_as_it_was_left(tool):
    first = tab(tool=tool).explorer
    first.set(**first._presets[list(first.presets)[-1]])
    assert tab(tool=tool).explorer.settings == first.settings


def test_a_table_given_to_the_fit_reaches_the_yield_and_the_plan():
    table = sw.datasets.cod().query("group != 'A'")
    tab(tool="RecaptureFitExplorer").explorer.set(
        table=sw.read_table(table, "tag_returns", period_years=0.25)
    )
    assert len(tab(tool="YieldExplorer").explorer.settings["table"]) == len(table)
    inputs = tab().explorer.result.inputs
    assert f"{table['recaptured'].sum():,.0f}" in inputs.to_string()


def test_two_tabs_keep_both_their_changes():
    tab().explorer.set(budget=10)
    one, two = tab(), tab()
    one.explorer.set(budget=700)
    two.explorer.set(area_ha=33)
    assert "Another tab" in two.news
    assert tab().explorer.settings.items() >= {"budget": 700, "area_ha": 33}.items()


def test_when_two_tabs_change_one_thing_the_loser_is_kept_as_a_project():
    one, two = tab(), tab()
    one.explorer.set(budget=700)
    two.explorer.set(budget=900)
    assert "Lake (other tab)" in two.news
    budgets = [tab(name).explorer.settings["budget"] for name in ("Lake", "Lake (other tab)")]
    assert budgets == [900, 700]


def test_a_full_disk_is_reported_and_loses_nothing(monkeypatch):
    page = tab()
    page.explorer.set(budget=700)
    before = page.project.path.read_bytes()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        page.explorer.set(budget=900)
        assert "not saved" in page.trouble and "No space" in page.trouble
        assert page.project.path.read_bytes() == before
        assert json.loads(page.copy()[1])["sections"]["ReleasePlanExplorer"]["budget"] == 900
    page.explorer.set(area_ha=33)
    assert page.trouble == ""
    assert tab().explorer.settings.items() >= {"budget": 900, "area_ha": 33}.items()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"format": "stockwidgets-project", "version": 2}', "later stockwidgets"),
        (b'{"format": "stockwidgets-project", "version": 1, "sec', "damaged"),
        (b"[1]", "damaged"),
    ],
)
def test_a_later_or_damaged_file_is_left_as_it_is(content, message):
    page = tab()
    page.project.path.write_bytes(content)
    page.explorer.set(budget=900)
    assert message in page.trouble
    with pytest.raises(sw.InputError, match=message):
        tab()
    assert page.project.path.read_bytes() == content


def test_a_colleagues_copy_never_overwrites_a_project(course_folder):
    page = tab()
    page.explorer.set(budget=700)
    copy = Upload(*page.copy())
    page.explorer.set(budget=900)
    sw.home()._own_page._received([copy])
    assert [tab(n).explorer.settings["budget"] for n in ("Lake", "Lake 2")] == [900, 700]


@pytest.mark.parametrize("name", ["../outside", "CON", "a:b/c", " . "])
def test_any_name_makes_a_file_in_the_projects_folder(course_folder, name):
    made = projects.create(course_folder, name)
    assert made.path.parent == course_folder / "projects"
    assert [project.name for project in projects.listed(course_folder)] == [made.name]


def test_settings_of_version_1_are_imported_into_a_project():
    path = PROMISES / "settings-v1/ReleasePlanExplorer.json"
    tab().explorer.load(path)
    alone = sw.ReleasePlanExplorer()
    alone.load(path)
    assert tab().explorer.result.recommendation == alone.result.recommendation


def test_kept_plans_stand_beside_the_present_one_after_a_reload():
    planner = tab().explorer
    planner.set(view="compare")
    planner.set(**planner._keep(SimpleNamespace(**planner.settings)))
    planner.set(species="Rohu")
    plans = tab().explorer._state.answer.tables["Plans side by side"]
    assert plans.loc["Fish and water"].tolist() == ["Rohu, 100 ha", "Nile tilapia, 100 ha", ""]
