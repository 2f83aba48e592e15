"""Proving a law for all inputs."""
