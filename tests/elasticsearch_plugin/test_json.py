"""Numbers come back as they were written."""

from hypothesis import given, settings
from hypothesis import strategies as st
from kstem.plugins.elasticsearch import StemmedFields
from kstem.plugins.elasticsearch._json import from_json, json_text

NUMBERS = st.from_regex(
    r"-?(0|[1-9][0-9]{0,25})(\.[0-9]{1,25})?([eE][+-]?[0-9]{1,3})?", fullmatch=True
)
TEXTS = st.recursive(
    NUMBERS | st.sampled_from(["null", "true", '"학교 1.10"', '"\\""']),
    lambda inner: st.lists(inner, max_size=3).flatmap(
        lambda items: st.sampled_from(
            [
                f"[{','.join(items)}]",
                "{" + ",".join(f'"{n}":{item}' for n, item in enumerate(items)) + "}",
            ]
        )
    ),
    max_leaves=8,
)


@settings(derandomize=True, deadline=None)
@given(TEXTS)
def test_a_round_trip_changes_no_character(text):
    assert json_text(from_json(text)) == text


def test_an_action_given_as_text_keeps_its_digits():
    assert '"code":1.10' in StemmedFields("text")('{"text": "학교", "code": 1.10}')
