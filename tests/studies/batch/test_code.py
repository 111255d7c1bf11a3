from orchestrator.studies.batch.code import find_code


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return {folder / name for name in files}


def test_imports_are_followed_through_neighbours_and_packages_but_not_into_libraries(tmp_path):
    needed = write(
        tmp_path,
        {
            "control.py": "import numpy, importlib as i\ndef f():\n import near\n i.import_module('late')",
            "near.py": "from kit.parts import valve\nimport control",
            "late.py": "",
            "kit/__init__.py": "",
            "kit/parts/valve.py": "from ..curves import curve\nfrom . import seat",
            "kit/parts/seat.py": "this is not Python",
            "kit/curves.py": "",
        },
    )
    write(tmp_path, {"plot.py": "import control", "kit/unused.py": ""})
    assert find_code([tmp_path / "control.py"], []).modules == needed


def test_a_module_on_the_search_path_comes_with_its_root(tmp_path, monkeypatch):
    needed = write(
        tmp_path, {"own_kit/__init__.py": "", "own_kit/rules.py": "import own_tools", "own_tools.py": ""}
    )
    monkeypatch.syspath_prepend(tmp_path)
    code = find_code([], ["own_kit.rules", "pandas", "orchestrator.data.synthetic"])
    assert (code.modules, code.roots) == (needed, {tmp_path})
