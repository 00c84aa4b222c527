"""Reaching into a widget as a user would: by what is on show."""

import html
import re

import bqplot as bq
import ipywidgets as w

from repwidgets.widgets.browser import Browser
from repwidgets.widgets.versions import IS_SEVEN
from repwidgets.widgets.view import View


def shown(widget, kind=object):
    """The widgets of a kind inside `widget` that are not hidden."""
    if widget.layout.display == "none":
        return []
    inside = [found for child in getattr(widget, "children", ()) for found in shown(child, kind)]
    return [widget] * isinstance(widget, kind) + inside


def labelled(widget, kind, label):
    kind = (w.Text, w.Textarea) if kind is w.Text else kind
    return next(found for found in shown(widget, kind) if label in found.description)


def words(widget):
    pages = " ".join(each.value for each in shown(widget, w.HTML))
    return " ".join(
        html.unescape(re.sub(r"<style>.*?</style>|<.*?>", " ", pages, flags=re.S)).split()
    )


def open_tab(widget, name):
    next(tabs for tabs in shown(widget, w.ToggleButtons) if name in tabs.options).value = name


def unfold(widget):
    while closed := [button for button in shown(widget, w.ToggleButton) if not button.value]:
        for button in closed:
            button.value = True


def pick(widget, label):
    """Press the button in some HTML that has this label, as the browser does."""
    for view in shown(widget, View):
        pages = "".join(each.value for each in view.children if isinstance(each, w.HTML))
        for number, inside in re.findall(r'data-rw-pick="(\d+)">(.*?)</button>', pages):
            if label in inside:
                return shown(view, Browser)[-1]._handle_custom_msg({"pick": int(number)}, [])
    raise AssertionError(f"no {label} in {words(widget)}")


def marks(figure, kind=bq.Lines):
    return [mark for mark in figure.marks if type(mark) is kind]


def drawn(curves):
    """x, and a row of y for each method, as they go to the browser."""
    lines = marks(curves.figure)[0]
    count = len(lines.labels)
    assert (lines.x[:count] == lines.x[0]).all()
    return lines.x[0], lines.y[:count]


def is_faded(plot):
    return any("rw-stale" in part.get_state()["_dom_classes"] for part in (plot, plot.figure))


def drag(figure, x):
    marks(figure, bq.Scatter)[-1].x = x


def upload(widget, content, name):
    """Send a file as the browser does."""
    about, button = {"name": name, "type": "", "size": 0}, shown(widget, w.FileUpload)[0]
    if IS_SEVEN:
        count = button.get_state()["_counter"] + 1
        button.set_state({"metadata": [about], "data": [memoryview(content)], "_counter": count})
    else:
        button.set_state({"value": [about | {"last_modified": 0, "content": content}]})


def upload_table(project, content):
    open_tab(project, "Your data")
    upload(project, content, "mine.csv")


def open_widgets():
    """Every widget that has not been closed, by its id."""
    return dict(w.Widget.widgets if IS_SEVEN else w.widgets.widget._instances)
