"""What structures are built from: racking, rows of vessels and pitched roofs."""
