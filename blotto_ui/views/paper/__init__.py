"""The figures of An and Zhou's evaluation, computed again and set beside what they report."""
