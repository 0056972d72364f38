from s1tester.cli.main import main

main()
