"""The pages of the board's meetings."""
