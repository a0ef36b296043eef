import sys

from n4mcl._command import main

sys.exit(main())
