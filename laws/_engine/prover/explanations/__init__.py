"""What to tell the user of a proof, or of the lack of one."""
