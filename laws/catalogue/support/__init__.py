"""Lemmas that only serve proofs. The paper states none of them."""
