import pytest
from helpers import EXAMPLES, H04, graded, rows_of

import pirca
from pirca.cli.arguments import METHODS
from pirca.screening.method_files import built_in_names

HEAD = 'format = "pirca-method"\nversion = 1\n'
BASED = HEAD + 'based_on = "socabaya"\n'


@pytest.fixture
def scale(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "mine.toml"
        path.write_text(text, encoding=encoding)
        return path

    return write


def test_the_help_names_every_method():
    assert sorted(METHODS.split(", ")) == built_in_names()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scale_needs_only_what_differs(screen, scale, encoding):
    path = scale(BASED + 'title = "Escala de Huánuco"\n[parameters.p1]\nweight = 2\n', encoding)
    result = screen([graded(H04)], path)
    row = rows_of(result)["1"]
    assert (row["method"], row["index"], row["index_pct"]) == (
        "mine",
        87.5,
        pytest.approx(100 * 87.5 / 427.5),
    )
    assert "Huánuco" in result.describe()


def test_a_scale_from_scratch_may_have_other_parameters(screen, scale, tmp_path):
    path = scale(
        HEAD
        + """
        kind = "benedetti-petrini"
        title = "Two parameters"
        bands = [{ key = "fine", up_to = 50, label = "Fine" }, { key = "poor", label = "Poor" }]
        [parameters.p1]
        name = "Height"
        scores = [0, 10]
        weight = 1
        rules = [
          { grade = "B", id = "tall", when = "storeys * height > 600 * cm", text = "Tall" },
          { grade = "A", id = "low", text = "Low" },
        ]
        [parameters.p12]
        name = "Neighbours"
        scores = [0, 5, 20]
        weight = 0.5
        """
    )
    rows = [{"storeys": 2, "height_m": 3, "P12": "C"}, {"storeys": 3, "height_m": 3, "P12": "b"}]
    result = screen(rows, path, out=tmp_path / "out", formats=["html", "xlsx"], house_pages=True)
    assert result.results.select("index_pct", "band", "p1_rule").rows() == [
        (50, "fine", "low"),
        (62.5, "poor", "tall"),
    ]


@pytest.mark.parametrize("method", ["bogota-printed", "san-miguel-concrete"])
def test_the_template_of_a_method_scores_as_the_method_does(tmp_path, method):
    path = pirca.template("method", tmp_path / "copy.toml", methods=method)
    copy, original = (
        pirca.screen(EXAMPLES / "invented.xlsx", m).results.drop("method") for m in (path, method)
    )
    assert copy.equals(original)


def rule(when):
    last = '{grade="A", id="b", text="t"}'
    return f'[parameters.p2]\nrules = [{{grade="B", id="a", when="{when}", text="t"}}, {last}]'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name = 'x'", "should begin with"),
        ('format = "pirca-method"\nversion = 2', "newer Pirca"),
        (BASED + "[parameters.p1]\nweight = 1,5", "line 5"),
        (BASED + "name = 'bogota'", "built-in"),
        (HEAD + "based_on = 'socavaya'", "Did you mean “socabaya”"),
        (BASED + "[parameters.p1]\nwieght = 2", "parameters.p1.wieght.*Did you mean “weight”"),
        (BASED + "[parameters.p1]\nweight = -1", "parameters.p1.weight.*-1 is not valid"),
        (BASED + "[parameters.p1]\nweight = nan", "parameters.p1.weight"),
        (BASED + "[parameters.p1]\nscores = [45, 20, 5, 0]", "from class A on"),
        (BASED + "[parameters.p1]\nscores = [0, 5, 20]", "class that has no score"),
        (BASED + "[parameters.p12]\nname = 'x'", "parameters.p12.scores.*missing"),
        (
            BASED + "bands = [{key='a', below=140, label='a'}, {key='c', label='c'}]",
            "rising",
        ),
        (BASED + "systems = ['masonery']", "Did you mean “masonry”"),
        (BASED + rule("crack_widht > 3"), "Did you mean “crack_width”"),
        (BASED + rule("crack_width"), "should be a condition"),
        (BASED + rule("soil == 'S9'"), "S0, S1"),
        (BASED + rule("open(1) > 2"), "not allowed"),
        (BASED + rule("storeys >"), "not a formula"),
        (BASED + "[quantities.height]\nways = [{formula = 'total_height / storeys'}]", "circle"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(screen, scale, text, words):
    with pytest.raises(pirca.InputError, match=words):
        screen([graded(H04)], scale(text))
