#!/usr/bin/env python
"""The `taram` command, for use from a checkout."""

import sys

from taram_site.cli import main

if __name__ == "__main__":
    sys.exit(main())
