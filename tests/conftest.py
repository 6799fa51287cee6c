from pathlib import Path

import pandas as pd
import pytest

import stockwidgets as sw

FIELD_DATA = Path(__file__).resolve().parents[2] / "shared" / "field-data"


@pytest.fixture(scope="session")
def cod_fit():
    return sw.fit_recaptures(sw.datasets.cod(), 0.25)


@pytest.fixture(scope="session")
def records():
    """Invented field records, in the layouts that offices use."""
    return Path(__file__).parent / "tables" / "records"


@pytest.fixture
def field_data():
    """Other people's observations, which are not part of the project."""
    if not FIELD_DATA.is_dir():
        pytest.skip("The field data are not beside this checkout, in ../shared/field-data.")
    return lambda name: pd.read_csv(FIELD_DATA / name)


@pytest.fixture
def course_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path
