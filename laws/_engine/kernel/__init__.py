"""Check a certificate. Nothing else can say that a law is proved.

A certificate comes in, and the theorems that it proves go out, with what they assume. Start with
certificate.py. checking.py has the rules, and ledger.py decides which theorems stand.
"""
