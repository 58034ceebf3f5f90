"""Finding the task table, what its columns hold and which of its rows are tasks."""
