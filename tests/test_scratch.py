import os
import subprocess
import sys
import time

import pytest

from orchestrator.scratch import temporary_folder


def test_a_temporary_folder_goes_when_its_block_fails():
    with pytest.raises(ZeroDivisionError), temporary_folder() as folder:
        print(os.listdir(folder), 1 / 0)
    assert not os.path.exists(folder)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_a_build_that_is_killed_leaves_no_folder(house, tmp_path):
    (temporary := tmp_path / "tmp").mkdir()
    code = (
        "import os, sys; from orchestrator import build_fmu; from orchestrator.compiler.embedded import cc;"
        "cc.link = lambda *_: os.kill(os.getpid(), 9);"
        "build_fmu('House.Room', sys.argv[1:], compiler='embedded')"
    )
    environment = os.environ | {"TMPDIR": str(temporary), "ORCHESTRATOR_CACHE": str(tmp_path / "cache")}
    assert (
        subprocess.run([sys.executable, "-c", code, house.parent / "House.mo"], env=environment).returncode
        == -9
    )
    deadline = time.monotonic() + 60
    while any(temporary.iterdir()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
