"""An upgrade must take effect, though Numba looks only at a kernel's own file."""

import os
import subprocess
import sys

CALLED = """
from weldk.core.kernel import helper
from package.constants import FACTOR

@helper
def scaled(x):
    return {} * FACTOR * x
"""
KERNEL = """
from weldk.core.kernel import kernel
from package.called import scaled

@kernel
def outer(x):
    return scaled(x)
"""
RUN = "from package.outer import outer; print(outer(1), sum(outer.stats.cache_hits.values()))"


def test_a_kernel_is_compiled_again_when_anything_that_it_calls_has_changed(tmp_path):
    (package := tmp_path / "package").mkdir()
    (package / "outer.py").write_text(KERNEL)

    def run(times, factor):
        (package / "called.py").write_text(CALLED.format(times))
        (package / "constants.py").write_text(f"FACTOR = {factor}\n")
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.check_output([sys.executable, "-c", RUN], cwd=tmp_path, env=environment, text=True).split()

    # Each has the result, and whether it came from the cache.
    assert [run(2, 1), run(2, 1), run(3, 1), run(3, 10)] == [["2", "0"], ["2", "1"], ["3", "0"], ["30", "0"]]
