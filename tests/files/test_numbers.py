from decimal import Decimal

import pytest

from cubage.errors import InputError
from cubage.files.numbers import currency_of, decimal_mark, parse_number, split_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1200", "1200"),
        ("12,5", "12.5"),
        ("0,125", "0.125"),
        ("1234,567", "1234.567"),
        ("1.234,56", "1234.56"),
        ("1,234.56", "1234.56"),
        ("1,234,567", "1234567"),
        ("1.234.567", "1234567"),
        ("12,34,567", "1234567"),
        ("1\u202f234,5", "1234.5"),
        ("1\xa0200", "1200"),
        ("1’234.50", "1234.5"),
        ("€ 85", "85"),
        ("85 zł", "85"),
        ("USD 1,200.00", "1200"),
        ("-$5", "-5"),
        ("$-5", "-5"),
        ("−5", "-5"),
        ("(1,200.50)", "-1200.5"),
        ("85,-", "85"),
        ("2e6", "2000000"),
        ("1,5E+03", "1500"),
        (".5", "0.5"),
        ("１２", "12"),
    ],
)
def test_numbers_are_read_as_people_type_them(text, value):
    assert parse_number(text) == Decimal(value)


@pytest.mark.parametrize(
    "text",
    ["", "n/a", "1,2,3", "12 5", "1.2.3", "5-10", "10²", "5%", "12k", "--5", "1e999999", "nan"],
)
def test_what_is_not_one_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_an_ambiguous_number_needs_the_decimal_mark():
    with pytest.raises(InputError, match=r"ambiguous.*Write 1200 or 1\.2000"):
        parse_number("1,200")
    assert parse_number("1,200", ".") == parse_number("1.200", ",") == 1200
    assert parse_number("1,200", ",") == parse_number("1.200", ".") == Decimal("1.2")


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["1,200", "85"], None),
        (["1,200", "8,5"], ","),
        (["1,200", "8.5"], "."),
        (["1.200.000"], ","),
        (["8,5", "8.5"], None),
    ],
)
def test_the_mark_comes_only_from_numbers_that_show_it(texts, mark):
    assert decimal_mark(texts) == mark


def test_a_unit_and_a_currency_are_told_from_the_number():
    assert split_number("$1 200,5 per ft2") == ("1 200,5", "per ft2")
    assert [currency_of(text) for text in ("$5", "5 EUR", "5 ft")] == ["$", "EUR", ""]
