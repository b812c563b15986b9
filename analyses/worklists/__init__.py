"""The docket and the inbox, which read both the review and the monitoring."""
