import codecs

import pytest

from orchestrator.compiler import modelica_root
from orchestrator.compiler.outline import experiments, outline
from orchestrator.compiler.sources import find_sources
from orchestrator.compiler.text import read_modelica
from orchestrator.errors import InputError

TEXT = 'model M "20 °C, 5 €"\nend M;\n'


@pytest.fixture(autouse=True)
def only_own_libraries(tmp_path, monkeypatch):
    monkeypatch.setenv("MODELICAPATH", str(tmp_path / "libs"))
    monkeypatch.setenv("OPENMODELICALIBRARY", str(tmp_path / "more"))
    monkeypatch.setenv("HOME", str(tmp_path))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_is_the_same_however_it_was_saved(write_files, encoding, line_end):
    assert read_modelica(write_files({"M.mo": TEXT.replace("\n", line_end).encode(encoding)})) == TEXT


@pytest.mark.parametrize("content", [b"PK\3\4\0\0", codecs.BOM_UTF16_LE + b"m"])
def test_binary_file_is_refused_by_name(write_files, content):
    with pytest.raises(InputError, match=r"M\.mo is not Modelica text"):
        read_modelica(write_files({"M.mo": content}))


def test_outline_sees_through_comments_and_strings(write_files):
    text = """within A.B; // model No
    package P "uses(Fake(version=\\"1\\"))" /* Ghost.X end P; */
      type K = Real(unit="K");
      operator record Z end Z;
      model 'odd "name' extends .Lib.Base; Real x = y.Inner.z; equation if true then end if; end 'odd "name';
      annotation(version="2.1", uses(Lib(version="1.2"), Bare), conversion(from(version="1.0", script="")));
    end P;"""
    found = outline(write_files({"P.mo": text}))
    assert found.classes == ("A.B.P", "A.B.P.K", "A.B.P.Z", "A.B.P.'odd \"name'")
    assert (found.within, found.version, found.uses) == ("A.B", "2.1", {"Lib": "1.2", "Bare": None})
    assert "Lib" in found.mentions
    assert not {"Ghost", "Inner", "Fake"} & found.mentions


def test_experiment_belongs_to_the_class_around_it(write_files):
    text = """within P; model A "annotation(experiment(StopTime=1))"
      model B annotation(Icon(), experiment(StopTime=2*(1 + 1))); end B;
      model C end C;
      annotation(
        experiment(StopTime=3));
    end A;"""
    assert experiments(write_files({"A.mo": text})) == {"P.A.B": "StopTime=2*(1 + 1)", "P.A": "StopTime=3"}


@pytest.mark.parametrize("given", ["", "P", "P/package.mo", "P/Sub", "P/Sub/M.mo"])
def test_any_part_of_a_package_stands_for_all_of_it(write_files, tmp_path, given):
    write_files(
        {
            "P/package.mo": "within ; package P end P;",
            "P/Sub/package.mo": "within P; package Sub end Sub;",
            "P/Sub/M.mo": "within P.Sub; model M end M;",
        }
    )
    assert find_sources("P.Sub.M", [tmp_path / given, tmp_path / "P"]).paths == [tmp_path / "P"]


def test_shipped_package_is_found_by_name_unless_the_user_has_their_own(write_files):
    shipped = modelica_root() / "LocalEnergy"
    assert find_sources("LocalEnergy.Blocks.Meter", []).paths == [shipped]
    source = write_files({"M.mo": "model M LocalEnergy.Blocks.Meter meter; end M;"})
    assert find_sources("M", [source]).paths == [source, shipped]
    own = write_files({"LocalEnergy.mo": "package LocalEnergy end LocalEnergy;"})
    assert find_sources("M", [source, own]).paths == [source, own]


@pytest.mark.parametrize(
    ("wanted", "chosen", "warned"),
    [
        ("3.2.3", "more/Lib", False),
        ("4.0.0", "libs/Lib 4.0.0+maint.om", False),
        ("4.1", "libs/Lib 4.10.0.mo", False),
        ("2.0", "libs/Lib 4.10.0.mo", True),
    ],
)
def test_library_comes_in_the_version_that_is_asked_for(write_files, tmp_path, wanted, chosen, warned):
    source = write_files(
        {
            "M.mo": f'model M annotation(uses(Lib(version="{wanted}"))); end M;',
            "libs/Lib 4.0.0+maint.om/package.mo": "package Lib end Lib;",
            "libs/Lib 4.10.0.mo": "package Lib end Lib;",
            "more/Lib/package.mo": 'package Lib annotation(version="3.2.3"); end Lib;',
        }
    )
    found = find_sources("M", [source])
    assert (found.libraries, bool(found.warnings)) == ([tmp_path / chosen], warned)


def test_libraries_are_followed_also_where_none_is_declared(write_files):
    source = write_files(
        {
            "M.mo": "model M A.Part part; end M;",
            "libs/A.mo": 'package A annotation(uses(B, Gone(version="1.0"))); end A;',
            ".openmodelica/libraries/B 1.0/package.mo": "package B annotation(uses(A)); end B;",
        }
    )
    found = find_sources("M", [source])
    assert [library.name for library in found.libraries] == ["A.mo", "B 1.0"]
    assert found.hints("M")[0].startswith("Not installed: Gone 1.0. Set MODELICAPATH")


def test_library_that_is_not_installed_is_named_once(write_files):
    source = write_files({"M.mo": "model M Modelica.Part part; annotation(uses(Modelica)); end M;"})
    assert find_sources("M", [source]).missing == ["Modelica"]


def test_declared_library_is_found_beside_the_source(write_files, tmp_path):
    source = write_files(
        {"M.mo": "model M annotation(uses(Mine)); end M;", "Mine.mo": "package Mine end Mine;"}
    )
    assert find_sources("M", [source]).paths == [source, tmp_path / "Mine.mo"]


@pytest.mark.parametrize(
    ("model", "given", "message"),
    [
        ("Hose.Room", ["House.mo"], "Did you mean 'House.Room'"),
        ("Room", ["House.mo"], "Did you mean 'House.Room'"),
        ("House.Room", [], "Name the file"),
        ("House.Room", ["Huose.mo"], "does not exist. Did you mean 'House.mo'"),
        ("House.Room", ["notes"], "holds no .mo file"),
        ("House.Room", ["notes/a.txt"], "not a Modelica source"),
        ("House.Room", ["House.mo", "Copy.mo"], "defined twice"),
    ],
)
def test_mistake_in_naming_the_sources_is_explained(house, write_files, tmp_path, model, given, message):
    write_files({"notes/a.txt": "", "Copy.mo": house.read_text()})
    with pytest.raises(InputError, match=message):
        find_sources(model, [tmp_path / name for name in given])
