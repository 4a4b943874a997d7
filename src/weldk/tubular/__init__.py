"""Joints of circular tubes, with a case of their own."""
