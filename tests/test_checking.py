"""The tables behind `make stress` and `make faults` still fit the source."""

import sys

import pytest
from conftest import ROOT

sys.path.insert(0, str(ROOT / "tests/checking"))
import faults  # noqa: E402
import thresholds  # noqa: E402

SOURCES = thresholds.read_sources()


def test_each_threshold_gets_a_tiny_value():
    assert "kWideDomain = 8;" in thresholds.shrunk(SOURCES)["engine/domain.h"]


def test_a_new_threshold_is_noticed():
    with pytest.raises(LookupError, match="kMostThings"):
        thresholds.shrunk(SOURCES | {"extras/new.cpp": "constexpr int kMostThings = 5000;"})


@pytest.mark.parametrize("name", faults.FAULTS)
def test_each_fault_can_be_planted(name):
    assert faults.planted(SOURCES, faults.FAULTS[name]) != SOURCES
