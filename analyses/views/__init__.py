"""The pages of conditions, worksheets and versions."""
