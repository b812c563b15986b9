class Remark(str):
    """What a check of `taram verify` yields to tell of something that is no fault."""
