"""`python -m linewright` is the `linewright` command."""

from linewright.cli import main

if __name__ == "__main__":
    main()
