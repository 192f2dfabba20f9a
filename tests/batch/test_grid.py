import pytest

from wavetank.batch.variations import expand
from wavetank.errors import InputError


def texts(grid):
    return [[value.text for value in row] for row in grid.rows]


@pytest.mark.parametrize(
    ("variation", "values"),
    [
        ("a=1, 2,3", ["1", "2", "3"]),
        ("a=0.1:0.3:0.1", ["0.1", "0.2", "0.3"]),
        ("a=1:2:0.4", ["1.0", "1.4", "1.8"]),
        ("a=3:1:-1,7", ["3", "2", "1", "7"]),
        ("a=1e-6:2e-6:1e-6", ["0.000001", "0.000002"]),
        ("a=2:2:1", ["2"]),
        ("a=[1, 2],[3,4]", ["[1, 2]", "[3,4]"]),
        ("a={b: 1, c: 'x}, y'},null", ["{b: 1, c: 'x}, y'}", "null"]),
        ("a=max(1, x),2", ["max(1, x)", "2"]),
        (r"""a="b, \"c",'d'', e'""", [r'"b, \"c"', "'d'', e'"]),
        ("title=it's,Bob's,1:2:3,:)", ["it's", "Bob's", "1:2:3", ":)"]),
    ],
)
def test_values(variation, values):
    assert texts(expand([variation], None)) == [[value] for value in values]


def test_rows_combine_with_variations_and_the_last_changes_fastest(tmp_path):
    (table := tmp_path / "runs.csv").write_text("a;b[0]\n1,5;x\n2;\n")
    grid = expand(["c=7,8"], table)
    assert grid.keys == ["a", "b.0", "c"]
    assert texts(grid) == [["1.5", "x", "7"], ["1.5", "x", "8"], ["2", "", "7"], ["2", "", "8"]]


@pytest.mark.parametrize(
    ("variations", "message"),
    [
        (["a"], "is not KEY=A,B,C"),
        (["a="], "is not KEY=A,B,C"),
        (["=1"], "is not a key"),
        (["a=1,,2"], "empty value"),
        (["a=1:5"], "start:stop:step"),
        (["a=1:5:0"], "never reaches"),
        (["a=5:1:1"], "never reaches"),
        (["a=1:0.5:3"], "never reaches"),
        (["a=1:2:5"], "longer than the range"),
        (["a=0:1e99:1e-99"], "the limit is 100,000"),
        (["a=1:1000:1", "b=1:1000:1", "c=1:1000:1"], "1,000,000,000 members"),
        (["a=1", "a=2"], "varied twice"),
        (["output.file=a,b"], "names its own results"),
    ],
)
def test_refusals(variations, message):
    with pytest.raises(InputError, match=message):
        expand(variations, None)
