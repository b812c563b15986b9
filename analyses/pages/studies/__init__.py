"""The pages of life data and of the Monte Carlo study."""
