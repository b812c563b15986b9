import sys

from taram_site.cli import main

sys.exit(main())
