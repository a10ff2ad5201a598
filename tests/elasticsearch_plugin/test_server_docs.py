"""The manual's example, run as it stands."""

import re
from pathlib import Path

import pytest

pytestmark = pytest.mark.elasticsearch

PAGE = Path(__file__).resolve().parents[2] / "docs" / "elasticsearch.md"


@pytest.mark.servers("elasticsearch")
def test_the_example_prints_what_it_says(cluster, capsys):
    [code] = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    exec(code, {"client": cluster.client})
    assert capsys.readouterr().out == code.rpartition("# ")[2]
