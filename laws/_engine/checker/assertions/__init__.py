"""Tell whether a law has checked anything, so that one which checks nothing cannot pass.

trivial_asserts.py reads the law's text for checks that cannot fail. dropped_claims.py and
dropped_bools.py look for checks whose result is thrown away. assert_tracing.py sees whether a case
has reached an `assert`, with the help of watching.py. helpers.py finds the functions to read.
"""
