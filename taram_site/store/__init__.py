"""The PostgreSQL store as a whole: starting, migrating, backing up and restoring it."""
