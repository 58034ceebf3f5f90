from xl_alb.cli import main

if __name__ == "__main__":
    main()
