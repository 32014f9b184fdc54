from solutionbook.cli import main

if __name__ == "__main__":  # a book's worker processes import this module again
    main()
