"""The fleet simulation of the FAA's risk analysis course, parts 3 to 6.

Few parts ever crack, so only those are drawn (`sampling`). The work of a fleet in which nothing
cracks is counted exactly (`routine`), and each drawn part corrects that count. A large run
has `settled` decide the fates, and follows the work of a sample. `chunks` splits a
simulation among workers and merges their outputs.
"""
