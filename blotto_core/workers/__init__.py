"""Worker processes that run generators, for sweeps and for the dashboard alike."""
