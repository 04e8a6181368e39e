def thin(guarantee, allowed, searcher, gap, clock):
    return guarantee
