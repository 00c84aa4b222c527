"""The package's shape, and the examples in its docs."""

import ast
import doctest
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path
from unittest.mock import patch

import pytest

import repwidgets as rw
from repwidgets.core.criteria import CRITERIA
from repwidgets.core.priors import PRIORS

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ["_version", "_lazy", "core", "rcompat", "figures", "reports", "studies", "planning"]
LAYERS += ["tables", "widgets", "teaching", "cli"]
WIDGET_LAYERS = ["state", "controls", "displays", "screens"]
NO_WIDGETS = {"ipywidgets", "bqplot", "anywidget", "traitlets"}
BARRED = dict.fromkeys(("figures", "reports", "studies", "planning", "tables"), NO_WIDGETS)
BARRED |= {"core": NO_WIDGETS, "widgets": {"scipy"}}
SOURCES = sorted((ROOT / "repwidgets").rglob("*.py"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def imports(path):
    """Each imported name as a list of its parts. Imports for typing count too."""
    package, tree = path.relative_to(ROOT).parts[:-1], ast.parse(path.read_text(encoding="utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


def test_imports_keep_to_the_layout():
    assert len(SOURCES) > 50
    for path in SOURCES:
        layer, *inner = path.relative_to(ROOT / "repwidgets").with_suffix("").parts
        for top, *rest in imports(path):
            assert top not in BARRED.get(layer, ()), path
            if top == "repwidgets" and layer in LAYERS:
                assert LAYERS.index(rest[0]) <= LAYERS.index(layer), path
        if layer == "widgets" and inner[0] in WIDGET_LAYERS:
            used = {name[2] for name in imports(path) if name[:2] == ["repwidgets", layer]}
            assert not used & set(WIDGET_LAYERS[WIDGET_LAYERS.index(inner[0]) + 1 :]), path


def test_no_modules_import_each_other_in_a_circle():
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in SOURCES}
    graph = {
        module: {".".join(name[:end]) for name in imports(path) for end in (-1, None)}
        for module, path in modules.items()
    }
    assert set(TopologicalSorter(graph).static_order()) >= set(modules)


def test_no_module_reads_anothers_private_names():
    for path in SOURCES:
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
        own = {"_replace", "_asdict", "_fields"}  # which are public in named tuples
        own |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.id for node in nodes if isinstance(node, ast.Name)}
        own |= {node.attr for node in attributes if ast.unparse(node.value) in ("self", "super()")}
        used = {
            node.attr for node in attributes if ast.unparse(node.value) not in ("self", "super()")
        }
        used |= {node.arg for node in nodes if isinstance(node, ast.keyword) and node.arg}
        private = {name for name in used - own if re.match("_[a-z]", name)}
        private |= {name[-1] for name in imports(path) if re.match("_[a-zA-Z]", name[-1])}
        assert private == ({"_property_lock"} if path.name == "versions.py" else set()), path


def test_no_code_tests_the_name_of_a_prior():
    for path in SOURCES:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Compare) and re.search(
                r"\.(design_)?prior\b", ast.unparse(node)
            ):
                texts = {each.value for each in ast.walk(node) if isinstance(each, ast.Constant)}
                assert not texts & set(PRIORS), (path, node.lineno)


def test_importing_loads_only_the_formulas():
    code = "import sys, repwidgets; repwidgets.power(2, 1); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "ipywidgets", "bqplot", "scipy.stats", "scipy.optimize"} & set(loaded)


def test_every_public_name_is_visible_and_documented():
    typed = {name[-1] for name in imports(ROOT / "repwidgets" / "__init__.py")}
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert set(rw.__all__) <= typed & set(dir(rw))
    for name in set(rw.__all__) - {"__version__"}:
        assert ">>>" in getattr(rw, name).__doc__, name
        assert re.search(rf"`{name}\b", reference), name


@pytest.fixture
def registries():
    """The examples may add priors and criteria, which other tests must not see."""
    with patch.dict(PRIORS), patch.dict(CRITERIA):
        yield


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_the_links_lead_somewhere(page, registries, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for block in re.findall(r"```python\n(.*?)```", text, re.S):
        if block.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
            names = test.globs
        else:
            exec(block, names)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", text):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_colabs_widget_manager_is_turned_on(tmp_path):
    (colab := tmp_path / "google" / "colab").mkdir(parents=True)
    (colab / "output.py").write_text("def enable_custom_widget_manager(): print('enabled')")
    code = "import repwidgets as rw; rw.power(2, 1); print('formulas'); rw.PowerCurves"
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert said.split() == ["formulas", "enabled"]
