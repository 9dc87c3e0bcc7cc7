from collections import defaultdict

import pytest

from pirca.core.spelling import fold, key_words
from pirca.screening.kinds import built_in_method
from pirca.survey.vocabulary import building_fields, part_fields

TABLES = {
    **{
        name: building_fields() | {field.name: field for field in built_in_method(name).own_fields}
        for name in ("socabaya", "hirosawa", "ais-410", "cenepred", "cenepred-seismic", "cenepred-sacsamarca")
    },
    **part_fields(),
}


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
