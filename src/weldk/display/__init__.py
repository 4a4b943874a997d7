"""Tables, charts, sketches and 3D views of plain values, and the base of every result."""
