"""`--model`: adapting and diagnosing the functions that someone else wrote."""
