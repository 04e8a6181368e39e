import sys

from blotto_cli.main import main

sys.exit(main())
