"""How tightly each form of the paper's notation binds, from the loosest to the tightest."""

BINDER, OR, AND, RELATION, INFIX, CONS, SUM, PRODUCT, POWER, APPLY, ATOM = range(11)
