"""The examples in the docstrings and in the manual."""

import doctest
import importlib
import pkgutil
import shutil

import train_marshalling as tm


def test_docstrings():
    names = [f"{tm.__name__}.{module.name}" for module in pkgutil.iter_modules(tm.__path__)]
    modules = [tm, *map(importlib.import_module, names)]
    results = [doctest.testmod(one, optionflags=doctest.NORMALIZE_WHITESPACE) for one in modules]
    assert sum(result.attempted for result in results) > 20
    assert sum(result.failed for result in results) == 0


def test_every_function_has_an_example():
    functions = [getattr(tm, name) for name in tm.__all__ if name.islower()]
    assert len(functions) == 10
    assert all(">>>" in function.__doc__ for function in functions)


def test_manual(root, tmp_path, monkeypatch):
    shutil.copytree(root / "fixtures/yard", tmp_path / "fixtures/yard")
    monkeypatch.chdir(tmp_path)
    # A fence would count as part of the output above it.
    text = (root / "docs/python.md").read_text(encoding="utf-8").replace("```", "\n")
    manual = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(manual)
    assert result.attempted > 10
    assert result.failed == 0
