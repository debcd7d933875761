import sys

from sketchviz.cli import main

sys.exit(main())
