"""Life data analysis: distributions of the age at failure, and fits to field data."""
