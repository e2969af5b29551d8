from hobbit_tui.lab.ledger_search.halls import main

if __name__ == "__main__":
    main()
