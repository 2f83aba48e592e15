"""The ways to prove a goal. Each is a `search.Strategy`, and schedule.py says when it is tried."""
