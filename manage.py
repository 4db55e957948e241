#!/usr/bin/env python
"""The same as the `gpa` command."""

from gpa_web.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
