"""The size limit and the progress line."""

import io

import pytest
from oracle import dense

import cliffsym as cs
from cliffsym import Algebra, fvs
from cliffsym.support import progress

Cl3 = Algebra(3)


def test_the_size_limit_names_the_way_out_and_can_be_lifted():
    with pytest.raises(cs.TooLargeError, match="named=True.*size_limit"):
        Algebra(8).generic("a").inverse()
    a = Cl3.generic("a")
    with cs.size_limit(10):
        with pytest.raises(cs.TooLargeError):
            a.inverse()
        with cs.size_limit(None):
            assert a * a.inverse() == 1


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream, shown", [(Terminal(), True), (io.StringIO(), False)])
def test_progress_goes_to_terminals_only(monkeypatch, stream, shown):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr", stream)
    fvs(dense(Cl3))
    assert ("FVS step 2 of 4" in stream.getvalue()) == shown
