"""The rules of the record: conditions, versions, Part 2, lists, access and sharing."""
