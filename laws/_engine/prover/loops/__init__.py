"""What holds of a loop by its shape alone. Start with normal_form.py, and then rules.py."""
