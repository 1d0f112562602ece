from slewlog.cli import main

main()
