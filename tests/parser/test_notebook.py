"""The notebooks here are model-written to follow the format; none was saved by Mathematica."""

import random
import re

import pytest

from mvres_bridge.errors import MvresError
from mvres_bridge.expr import S, full_form, input_form, output_form, tex_form
from mvres_bridge.parser import parse, parse_file, read_notebook
from mvres_bridge.parser.notebook import UnreadableOutput, input_cells, statements_of
from tests.parser.test_syntax import TREES
from tests.support.trees import normal, tree

BOXES = r"""
RowBox[{"a", FractionBox[RowBox[{"b", "+", "c"}], RowBox[{"2", "d"}]], "e"}] ==> a (b + c)/(2 d) e
RowBox[{"1", "/", FractionBox["a", "b"]}] ==> b/a
SuperscriptBox[RowBox[{"(", RowBox[{"-", "x"}], ")"}], RowBox[{"n", "+", "1"}]] ==> (-x)^(n + 1)
SubsuperscriptBox["z", RowBox[{"1", ",", "2"}], "3"] ==> Subscript[z, 1, 2]^3
RowBox[{SqrtBox["x"], RadicalBox["y", "3"]}] ==> x^(1/2) y^(1/3)
RadicalBox["y", "3", MultilineFunction->None, SurdForm->True] ==> Surd[y, 3]
StyleBox[FormBox[TagBox["x", HoldForm], StandardForm], FontColor->RGBColor[1, 0, 0]] ==> x
InterpretationBox[RowBox[{"O", "x"}], f[$CellContext`x, 0, {-1}], Editable->False] ==> f[x, 0, {-1}]
RowBox[{"(", "\[NoBreak]", GridBox[{{"1", "a"}, {"b", "2"}}, RowSpacings->1], ")"}] ==> {{1, a}, {b, 2}}
TagBox[GridBox[{{"1"}, {"2"}}], Column] ==> {1, 2}
RowBox[{OverscriptBox["z", "_"], OverscriptBox["s", "^"]}] ==> OverBar[z] OverHat[s]
SuperscriptBox["w", "*"] ==> SuperStar[w]
RowBox[{SuperscriptBox["f", "\[Prime]\[Prime]", MultilineFunction->None], "[", "x", "]"}] ==> f''[x]
SuperscriptBox["f", TagBox[RowBox[{"(", RowBox[{"1", ",", "0"}], ")"}], Derivative]] ==> Derivative[1, 0][f]
RowBox[{SubscriptBox["\[PartialD]", "x"], RowBox[{"f", "[", "x", "]"}]}] ==> D[f[x], x]
RowBox[{UnderoverscriptBox["\[Product]", RowBox[{"i", "=", "1"}], "n"], "i"}] ==> Product[i, {i, 1, n}]
RowBox[{"\[Integral]", RowBox[{"x", RowBox[{"\[DifferentialD]", "x"}]}]}] ==> Integrate[x, x]
RowBox[{"m", "\[LeftDoubleBracket]", "1", "\[RightDoubleBracket]"}] ==> m[[1]]
SubscriptBox["m", RowBox[{"\[LeftDoubleBracket]", "1", "\[RightDoubleBracket]"}]] ==> m[[1]]
RowBox[{"a", "\[InvisibleSpace]", "b", "\[Equal]", "c", "\[RuleDelayed]", "d"}] ==> a b == c :> d
RowBox[{"f", "[", "\"\<a\\n\\\"b\\\"\>\"", ",", "\<\"c\"\>", "]"}] ==> f["a\n\"b\"", "c"]
RowBox[{"a", RowBox[{"(*", RowBox[{"\"", SliderBox[1], "]"}], "*)"}], "b"}] ==> a b
RowBox[{"?", RowBox[{"A`", "*"}]}] ==> ?A`*
RowBox[{"a", "=", GraphicsBox[{LineBox[{{0., -1.}}]}, Axes->True]}] ==> a = Graphics[]
TagBox[GridBox[{{"\[Piecewise]", GridBox[{{"1", "c"}}]}}], "Piecewise"] ==> Piecewise[{{1, c}}]
TemplateBox[{"n", "k"}, "Binomial"] ==> Binomial[n, k]
TemplateBox[{"Root", "1.3", TagBox["root", Short], 1.3`}, "NumericalApproximation"] ==> root
"""

NOTEBOOK = r"""(* Content-type: application/vnd.wolfram.mathematica *)
Notebook[{
Cell[CellGroupData[{
Cell[TextData[{"Not code [", Cell[BoxData["q"], "Input"]}], "Text"],
Cell[BoxData[RowBox[{"(*", "first", "*)"}]], "Input"],
Cell[BoxData[{RowBox[{"a", "=", "12\
34"}], "\[IndentingNewLine]", "b"}], "Input", CellLabel->"In[1]:="],
Cell[BoxData["\<\"hello\"\>"], "Print"],
Cell[BoxData["1234"], "Output", CellLabel->"Out[1]="],
Cell[BoxData[GraphicsBox[LineBox[{{0., 1.}, {2., 3.}}]]], "Output", CellLabel->"Out[2]="]
}, Open  ]],
Cell[BoxData["skipped"], "Input", Evaluatable->False],
Cell[BoxData["5"], "Output"],
Cell["c", "Code"]
},
StyleDefinitions->Notebook[{Cell[BoxData["style"], "Input"]}]
]
"""


def notebook_of(boxes):
    return f'Notebook[{{Cell[BoxData[{boxes}], "Input"]}}]'


@pytest.mark.parametrize("line", BOXES.strip().splitlines())
def test_boxes(line):
    boxes, expected = line.split(" ==> ")
    [cell] = input_cells(notebook_of(boxes), "a.nb")
    assert [normal(statement.expr) for statement in cell.statements] == [tree(expected)]


def test_cells_and_their_outputs(tmp_path):
    path = tmp_path / "a.nb"
    path.write_text(NOTEBOOK)
    statements = parse_file(path)
    assert [(s.expr, s.line) for s in statements] == [(S.Set(S.a, 1234), 6), (S.b, 7), (S.c, 14)]
    assert statements[0].comments == ((5, "first"),)
    _, cell, _ = read_notebook(path)
    number, picture = cell.outputs
    assert (cell.label, number.label, number.expr, cell.printed[0].expr) == (
        "In[1]:=",
        "Out[1]=",
        1234,
        "hello",
    )
    with pytest.raises(UnreadableOutput, match="GraphicsBox"):
        _ = picture.expr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a = 1", "not a notebook"),
        (NOTEBOOK[:300], "ends"),
        (notebook_of("SliderBox[1]"), "SliderBox"),
        (notebook_of('FormBox[RowBox[{"f", "(", "x", ")"}], TraditionalForm]'), "StandardForm"),
        (notebook_of("SqrtBox[" * 4500 + '"x"' + "]" * 4500), "nesting"),
    ],
    ids=range(5),
)
def test_what_cannot_be_read_is_named(tmp_path, text, words):
    path = tmp_path / "a.nb"
    path.write_text(text)
    with pytest.raises(MvresError, match=rf"a\.nb:\d+.*{words}"):
        parse_file(path)


def test_headings_become_comments():
    text = 'Notebook[{Cell["Poles", "Subsection"], Cell["x", "Code"]}]'
    [statement] = statements_of(input_cells(text, "a.nb"))
    assert [comment.text for comment in statement.comments] == [" Poles "]


def mutated(rng, samples):
    pieces = re.findall(r'"[^"]*"|\w+|[\s\S]', rng.choice(samples))
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(pieces) + 1)
        other = re.findall(r'"[^"]*"|\w+|[\s\S]', rng.choice(samples))
        pieces[at : at + rng.randrange(3)] = rng.sample(other, min(rng.randrange(3), len(other)))
    return "".join(pieces)


def statements_in(text):
    if "Notebook" not in text:
        return parse(text)
    return [statement for cell in input_cells(text, "a.nb") for statement in cell.statements]


def test_damaged_input_is_read_or_refused():
    rng = random.Random(0)
    boxes = [line.split(" ==> ")[0] for line in BOXES.strip().splitlines()]
    texts = [line.split(" ==> ")[0] for line in TREES.strip().splitlines()]
    samples = [NOTEBOOK, *texts, *map(notebook_of, boxes), *[rf"\!\(a\_1\%2\/\*{box}\)" for box in boxes]]
    read = 0
    for _ in range(3000):
        try:
            statements = statements_in(mutated(rng, samples))
        except MvresError:
            continue
        read += 1
        for statement in statements:
            assert all(
                isinstance(form(statement.expr), str)
                for form in (input_form, full_form, output_form, tex_form)
            )
    assert 300 < read < 2700
