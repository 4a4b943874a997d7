"""Any table, from its bytes to columns with quantities and units."""
