"""What stands beside the values of record: sensitivity, curves and control program design."""
