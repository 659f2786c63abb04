"""What the text of one cell says: a number, a date, a rank, a word or a name."""
