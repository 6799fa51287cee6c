"""What worked in a release keeps working, and what it stored opens whole.

The files beside this one were made by the release that they name. Never make them again.
"""

from pathlib import Path

import pytest
from public_surface import surface

HERE = Path(__file__).parent


@pytest.mark.parametrize("record", sorted(HERE.glob("surface-*.txt")), ids=lambda path: path.stem)
def test_every_released_name_argument_member_and_flag_is_still_there(record):
    promised = record.read_text(encoding="utf-8").splitlines()
    assert len(promised) > 2000
    assert sorted(set(promised) - set(surface())) == []
