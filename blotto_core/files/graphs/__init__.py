"""One reader per graph format, each of which fills a `GraphBuilder`."""
