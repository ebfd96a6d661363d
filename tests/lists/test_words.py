"""The language files are the readers' only source of words."""

import re
from collections import defaultdict

import pytest

from pinwheel_catalog import words
from pinwheel_catalog.inputs.units import UNIT_NAMED
from pinwheel_catalog.lists.headings.reader import read_heading
from pinwheel_catalog.lists.headings.roles import OPTION_ROLES, ROLES
from pinwheel_catalog.lists.headings.vocabulary import MEANING_OF


@pytest.mark.parametrize("table", ["meanings", "units", "side_labels", "sides_in_a_row", "pallets"])
def test_each_word_is_plain_and_means_one_thing_in_all_languages(table):
    keys = defaultdict(set)
    for key, listed in words.entries(table):
        for word in listed.split():
            assert word == words.plain(word)
            keys[word].add(key)
    assert {word: each for word, each in keys.items() if len(each) > 1} == {}


def test_no_word_is_both_a_unit_and_a_meaning():
    assert UNIT_NAMED.keys() & MEANING_OF.keys() == {"in", "t"}


def test_whole_headings_are_patterns_for_roles_that_exist():
    for role, patterns in words.entries("headings"):
        assert role in ROLES
        assert all(map(re.compile, patterns))


@pytest.mark.parametrize("role", sorted(set(OPTION_ROLES) - {"quantity"}))
def test_an_options_own_name_is_a_heading_for_it(role):
    assert read_heading(role).role == role


@pytest.mark.parametrize("heading", ["Max tiers", "Max niveles", "Max Lagen", "Couches maxi"])
def test_many_layers_are_a_limit_in_any_language(cli, tmp_path, heading):
    (tmp_path / "list.csv").write_text(f"l,w,h,{heading}\n400,300,20,40")
    assert cli("batch list.csv --pallet P1208 --format json").json[0]["layers"] == 40
