"""The one channel for what is said beside the risk values. Only `of_version` needs Django."""
