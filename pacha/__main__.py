import sys

from pacha.cli import main

sys.exit(main())
