#!/bin/sh
# Gmsh's wheel needs OpenGL and X11 libraries even with no screen, and the 3D pictures need OSMesa.
# Install them where that is allowed, and otherwise print the command.
set -eu
python=$1
[ "$(uname)" = Linux ] || exit 0

gmsh_loads() { "$python" -c 'import gmsh; gmsh.initialize(readConfigFiles=False)' >/dev/null 2>&1; }
mesa_loads() { "$python" -c 'import ctypes; ctypes.CDLL("libOSMesa.so.8")' >/dev/null 2>&1; }
gmsh_loads && { mesa_loads || [ -n "${DISPLAY:-}" ]; } && exit 0

if command -v apt-get >/dev/null; then
    packages="libglu1-mesa libgl1 libgomp1 libxrender1 libxcursor1 libxft2 libxinerama1 libosmesa6"
    install="apt-get update -qq && apt-get install -y -qq $packages"
elif command -v dnf >/dev/null; then
    install="dnf install -y mesa-libGLU mesa-libGL libgomp libXrender libXcursor libXft libXinerama mesa-libOSMesa"
else
    echo "Install your system's packages of GLU, GL, OSMesa, gomp, Xrender, Xcursor, Xft and Xinerama." >&2
    gmsh_loads
    exit
fi

if [ "$(id -u)" = 0 ]; then
    DEBIAN_FRONTEND=noninteractive sh -c "$install" && gmsh_loads && exit 0
elif sudo -n true 2>/dev/null; then
    sudo sh -c "$install" && gmsh_loads && exit 0
fi
echo "System libraries are missing. Install them with:" >&2
echo "  sudo sh -c '$install'" >&2
# Without OSMesa only the 3D pictures are lost.
gmsh_loads
