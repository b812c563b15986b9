"""People, their roles and organizations, sign-in and API tokens."""
