"""Compares conecut with other solvers on a folder of instances."""
