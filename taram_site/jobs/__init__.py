"""Work done outside a request: long jobs in chunks, errands, retried tasks and e-mail."""
