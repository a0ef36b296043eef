"""Numbers in reports and in decks."""

import numpy as np
import pytest

from n4mcl._study.formats import Format
from n4mcl._study.outputs import Output, pattern_after
from n4mcl._study.template import Template
from n4mcl._study.text import NoNumber, StudyError, decode_readable, read_number


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("1.0D+03", 1, 1000),
        (" = -.25d-1 m", 1, -0.025),
        ("1.0-105", 1, 1e-105),
        ("0.5+120", 1, 5e119),
        ("0.1E 03", 1, 100),
        ("7.", 1, 7),
        ("(KG/M**3) M3 ..... 12", 1, 12),
        ("1.0E+03-2.0E+01", 2, -20),
        ("1.500-105.250", 2, -105.25),
        ("1.5,2.5", 2, 2.5),
        ("*******1.25", 2, 1.25),
        ("INFLOW 3", 1, 3),
    ],
)
def test_a_number_is_read_as_fortran_prints_it(text, field, value):
    assert read_number(text, field) == value


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("  ******  5", "stars"),
        ("NaN 5", "NaN"),
        ("-Infinity", "Infinity"),
        ("1.0+999", "1.0"),
        ("1,5", "ambiguous"),
        ("kg", "no number"),
    ],
)
def test_what_is_no_number_is_not_passed_over(text, words):
    with pytest.raises(NoNumber, match=words):
        read_number(text)


REPORT = (
    " ITERATION 1  MASS= 9.0\n BIOMASS = 1\n ITERATION 2  MASS  =  8.0  µm\n NODE 10  3\n TABLE\n 12.513.5\n"
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_an_output_is_found_in_a_report_saved_on_windows(encoding):
    text = decode_readable(REPORT.replace("\n", "\r\n").encode(encoding))

    def found(after, **more):
        return Output("it", None, pattern_after(after), after, **more).find(text)

    assert text == REPORT
    assert found("MASS =") == 8
    assert found("MASS =", occurrence=1) == 9
    assert found("TABLE", lines_below=1, columns=(6, 9)) == 13.5
    with pytest.raises(NoNumber, match="'NODE 1' is nowhere"):
        found("NODE 1")


@pytest.mark.parametrize(
    ("descriptor", "value", "text"),
    [
        (None, 1e-7, "1.0E-07"),
        (None, 0.1, "0.1"),
        ("F8.3", -1.5, "  -1.500"),
        ("F5.0", 12, "  12."),
        ("F4.3", 0.5, ".500"),
        ("F4.1", 123, None),
        ("E12.5", 1234.5, " 0.12345E+04"),
        ("D10.3", -0.001, "-0.100D-02"),
        ("ES10.3", 1234, " 1.234E+03"),
        ("8", 1 / 3, ".3333333"),
        ("8", -1.234567e-9, "-1.23E-9"),
        ("8", 12345678.9, "1.2346E7"),
        ("8", 0, ".0000000"),
    ],
)
def test_a_field_is_written_as_fortran_reads_it(descriptor, value, text):
    assert Format.parse(descriptor).write(value) == text


@pytest.mark.parametrize("descriptor", ["F12.3", "E12.4", "ES12.4", "8", "22"])
def test_a_rounded_value_is_within_its_bounds_and_is_written_exactly(descriptor):
    form = Format.parse(descriptor)
    generator = np.random.default_rng(1)
    for value in [
        *(generator.normal(size=300) * 10.0 ** generator.integers(-6, 6, 300)),
        0.99999999,
        99999.9999,
    ]:
        for lower, upper in ((value, np.inf), (-np.inf, value)):
            rounded = form.round(value, lower, upper)
            assert lower <= rounded <= upper and abs(rounded - value) <= 1.01 * form.quantum(
                value
            ) + 1e-15 * abs(value)
            assert read_number(form.write(rounded)) == rounded


def test_a_template_keeps_other_braces_and_names_its_mistakes():
    assert (
        Template('{"a": {a}} {{a}} { a } $(x)', ["a"], "deck").fill({"a": 2}) == '{"a": 2.0} {a} { a } $(x)'
    )
    with pytest.raises(StudyError, match=r"deck, line 2: \{b\} names no variable"):
        Template("\n{b}", ["a"], "deck")
    with pytest.raises(StudyError, match="'F10' is no format"):
        Template("{a:F10}", ["a"], "deck")
