"""Words and algebra: pieces of sentences, simultaneous equations and matrices on the page."""
