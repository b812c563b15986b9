"""The wear-out methods of DOT/FAA/TC-17/66: their comparison on a fleet, and its simulation."""
