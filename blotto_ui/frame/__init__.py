"""What every page has: the menu, the header, a tab's state and run, its status and address."""
