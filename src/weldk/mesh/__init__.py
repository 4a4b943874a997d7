"""Curved quadratic meshes, made by Gmsh in a child process. Private: import from `weldk` itself."""
