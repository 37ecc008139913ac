from orbitcalc.cli import main

main()
