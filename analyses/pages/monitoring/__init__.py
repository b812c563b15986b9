"""The pages of monitoring and of reports from the field."""
