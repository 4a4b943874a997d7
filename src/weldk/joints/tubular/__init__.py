"""Joints of circular tubes."""
