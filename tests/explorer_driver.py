"""Working an explorer through its widgets, as the browser would."""

import re

import numpy as np

import stockwidgets as sw
from stockwidgets.widgets.frame.controls import Choice, Flag, Number, Several

EXPLORERS = [name for name in sw.__all__ if name.endswith("Explorer")]


def opened(name, **settings):
    return page_of(getattr(sw, name)(**settings))


def page_of(explorer):
    explorer._own_page.explorer = explorer  # so that a test can reach both
    return explorer._own_page


def settle(frame):
    while (job := frame.state.job) is not None:
        assert job.done.wait(120)


def type_in(frame, name, text):
    field = frame.fields[name]
    getattr(field, "box", field.widget).value = text
    settle(frame)


def ends(frame, control):
    """Each way to put a control at an end, as a widget and the value to give it."""
    field = frame.fields[control.name]
    if isinstance(control, Number):
        return (
            [(field.slider, field.slider.min), (field.slider, field.slider.max)]
            if control.stops
            else []
        )
    if isinstance(control, Choice):
        return [(field.widget, option) for option in control.options]
    if isinstance(control, Several):
        return [(box, not box.value) for box in field.boxes.values()]
    return [(field.widget, not field.widget.value)] if isinstance(control, Flag) else []


def shown(frame, chart, series):
    mark = frame.charts[chart].marks[series]
    return mark.x, mark.y


def text_of(frame):
    return re.sub("<[^>]+>", " ", frame.headline.value + frame.details.value)


def assert_sound(frame, where=""):
    """No error, no NaN as an answer, and every chart has data inside its axes."""
    assert frame.state.error == "", where
    assert not re.search(r"\b(nan|inf|None)\b|`", text_of(frame)), (where, text_of(frame))
    for plot in frame.state.answer.plots:
        chart, inside = frame.charts[plot.key], 0
        assert chart.widget in frame._grid.children
        for mark in (
            chart.marks[s.name] for s in plot.series if s.kind not in ("level", "upright")
        ):
            x, y = mark.scales["x"], mark.scales["y"]
            assert mark.visible and x.min < x.max and y.min < y.max, where
            assert not plot.x.log or (mark.x > 0).all(), where
            assert not plot.y.log or not (mark.y <= 0).any(), where
            inside += np.sum(
                (x.min <= mark.x) & (mark.x <= x.max) & (y.min <= mark.y) & (mark.y <= y.max)
            )
        assert inside, (where, plot.key)
