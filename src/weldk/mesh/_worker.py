"""The child process that holds Gmsh: a pickled job on standard input, a pickled mesh on standard output."""

import faulthandler
import os
import pickle
import signal
import sys

from weldk.mesh._gmsh import run_gmsh
from weldk.mesh._quadratic import quadratic_mesh

CANNOT_LOAD_GMSH = 69  # not 3, with which abort() ends a process on Windows


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for Gmsh to return
    recipe, attempt, seconds = pickle.load(sys.stdin.buffer)
    # The parent enforces the limit; this ends a hung child whose parent was killed.
    faulthandler.dump_traceback_later(seconds + 5, exit=True)
    # Libraries under Gmsh print to standard output, which must carry the mesh alone.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        import gmsh

        gmsh.initialize(readConfigFiles=False, interruptible=False)
    except (ImportError, OSError, AttributeError) as error:
        print(error, file=sys.stderr)
        sys.exit(CANNOT_LOAD_GMSH)
    pickle.dump(quadratic_mesh(run_gmsh(gmsh, recipe, attempt)), channel)
    channel.close()
    os._exit(0)  # tearing the model down takes time and serves nothing


if __name__ == "__main__":
    main()
