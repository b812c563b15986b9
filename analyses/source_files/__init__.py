"""The tables of the files that are sources of Part 2. `record.enclosures` has their rules."""
