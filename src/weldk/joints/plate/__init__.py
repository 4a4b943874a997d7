"""A plain plate, on which the families with an attachment build."""
