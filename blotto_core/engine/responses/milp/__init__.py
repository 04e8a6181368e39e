"""Exact best responses as mixed-integer programs, solved by CBC."""
