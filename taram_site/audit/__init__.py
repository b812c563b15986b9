"""Append-only tables and the hash chain that vouches for them."""
