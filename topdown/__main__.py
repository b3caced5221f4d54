"""`python -m topdown` is the `topdown` command."""

from topdown.cli import main

if __name__ == "__main__":
    main()
