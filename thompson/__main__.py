"""`python -m thompson`."""

from thompson.cli import main

raise SystemExit(main())
