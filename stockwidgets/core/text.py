"""Numbers as people read them. The core needs this only for its errors."""

import math


def number(value: float, digits: int = 3) -> str:
    """Round to significant digits, but keep every digit before the decimal point.

    >>> number(0.012345), number(12345.6), number(float("inf"))
    ('0.0123', '12,346', 'no limit')
    """
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "no limit"
    if 10**digits - 0.5 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits}g}"


def percent(value: float) -> str:
    """Write a proportion as a percentage.

    >>> percent(0.1064), percent(1e-9)
    ('10.6%', 'under 0.001%')
    """
    return "under 0.001%" if 0 < value < 1e-5 else f"{number(100 * value)}%"
