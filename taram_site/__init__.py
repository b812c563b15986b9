"""Settings, URLs, the command entry, the embedded database and accounts."""

__version__ = "0.2.0"
