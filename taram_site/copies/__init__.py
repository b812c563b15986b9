"""Working copies: what a person has typed into a form and not yet sent, kept for them alone."""
