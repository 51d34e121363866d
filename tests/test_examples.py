"""Today's example programs, and unchanged copies of those of release 1.0.0."""

import pytest
from conftest import EXAMPLES, ROOT, shell


@pytest.mark.parametrize("folder", ["examples", "tests/release-1.0.0"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_it_prints_what_the_manual_says(folder, name):
    assert EXAMPLES[name] in shell(f"build/{folder}/{name}", ROOT)
