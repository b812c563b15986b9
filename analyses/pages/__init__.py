"""Every view and form of analyses, and no rule."""
