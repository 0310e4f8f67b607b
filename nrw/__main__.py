from nrw.ui.cli import main

main()
