import pytest
from ipywidgets.widgets.widget import _instances


@pytest.fixture(autouse=True)
def no_hidden_errors(caplog):
    """ipywidgets logs the exceptions of a button's callback rather than raising them."""
    yield
    assert not caplog.get_records("call")
    for widget in list(_instances.values()):
        widget.close()
