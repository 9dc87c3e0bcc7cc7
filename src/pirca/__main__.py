import sys

from pirca.cli import main

sys.exit(main())
