from covercheck.cli import main

raise SystemExit(main())
