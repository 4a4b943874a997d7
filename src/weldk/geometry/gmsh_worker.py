"""The child process that holds Gmsh. It answers pickled jobs on standard input until that is closed."""

import faulthandler
import os
import pickle
import signal
import sys
from importlib import import_module

CANNOT_LOAD_GMSH = 69  # not 3, with which abort() ends a process on Windows


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's own handler would wait for Gmsh to return
    # Libraries under Gmsh print to standard output, which must carry the meshes alone.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        import gmsh

        gmsh.initialize(readConfigFiles=False, interruptible=False)
    except (ImportError, OSError, AttributeError) as error:
        print(error, file=sys.stderr)
        sys.exit(CANNOT_LOAD_GMSH)
    import_module("weldk.geometry.gmsh_model")  # which every job needs, so it loads while the parent is still busy
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        job, arguments, seconds = pickle.load(sys.stdin.buffer)
        # The parent enforces the limit; this ends a hung child whose parent was killed.
        faulthandler.dump_traceback_later(seconds + 5, exit=True)
        pickle.dump(job(gmsh, *arguments), channel)
        channel.flush()
        faulthandler.cancel_dump_traceback_later()
        # Afresh, so that a mesh does not depend on those before it.
        gmsh.finalize()
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    os._exit(0)  # tearing Gmsh down takes time and serves nothing


if __name__ == "__main__":
    main()
