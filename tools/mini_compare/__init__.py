"""Compares solvers on XCSP3 instances. It is a command, `mini-compare`, and not a library."""
