"""Curved quadratic meshes, made by Gmsh in a child process."""
