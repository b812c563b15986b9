"""Work done outside a request: long jobs in chunks, retried tasks and e-mail."""
