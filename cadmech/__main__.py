from cadmech.cli import main

main()
