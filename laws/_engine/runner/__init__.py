"""The command line, and the runs of pytest behind it.

Arguments come in, and an exit code goes out. Start with cli.py. project.py finds the laws as
pytest would, and session.py checks them in workers.
"""
