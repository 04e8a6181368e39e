"""Responses to a mix: by search, exactly, or by a mixed-integer program."""
