from gpa_web.cli import main

raise SystemExit(main())
