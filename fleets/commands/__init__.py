"""Commands about fleets that need no database."""
