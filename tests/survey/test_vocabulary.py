from collections import defaultdict

import pytest

from pirca.core.spelling import fold, key_words
from pirca.survey.vocabulary import building_fields, part_fields

TABLES = {"buildings": building_fields(), **part_fields()}


@pytest.mark.parametrize("table", TABLES)
def test_no_header_or_value_has_two_meanings(table):
    meanings = defaultdict(set)
    for field in TABLES[table].values():
        for name in (field.name, field.label.en, field.label.es, *field.aliases):
            # A name shared by a grade and a measurement is told apart by its unit.
            meanings[key_words(name), field.name[1:].isdigit()].add(field.name)
        for key, choice in field.choices.items():
            for word in (key, choice.label.en, choice.label.es, *choice.aliases):
                meanings[field.name, fold(word)].add(key)
    assert {name: found for name, found in meanings.items() if len(found) > 1} == {}
