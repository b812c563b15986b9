"""Commands that run the engine on a file. They need no database."""
