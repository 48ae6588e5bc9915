"""Launch the command line from a checkout: python cli.py --help"""

from tbstore.commands import main

if __name__ == "__main__":
    main()
