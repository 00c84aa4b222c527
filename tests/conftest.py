from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The folder of reference values and other people's files, which is not in the repository."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference folder ../shared is absent")
    return folder
