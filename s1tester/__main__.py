from s1tester.cli.start import main

main()
