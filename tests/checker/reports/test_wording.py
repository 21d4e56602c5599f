"""Numbers for a reader."""

import pytest

import covercheck
from covercheck.reports.wording import decimal


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        ("7/2", "7/2", "7/2"),
        ("1000/3", "~333.3333", "~333.3334"),
        ("-1000/3", "~-333.3334", "~-333.3333"),
        ("1001/8", "125.125", "125.125"),
        ("0.99999999999", "~0.9999999", "~1"),
        ("1/3000", "~0.0003333333", "~0.0003333334"),
        ("1e-8", "1e-8", "1e-8"),
        ("1" + "0" * 29 + "1", "~1e30", "~1.000001e30"),
    ],
)
def test_decimals_are_rounded_to_the_side_asked(value, down, up):
    number = covercheck.exact.parse(value)
    assert (decimal(number, up=False), decimal(number, up=True)) == (down, up)
