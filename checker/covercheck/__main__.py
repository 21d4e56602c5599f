from covercheck.commandline.main import main

raise SystemExit(main())
