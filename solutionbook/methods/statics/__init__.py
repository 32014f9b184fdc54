"""Methods of counting and of statics alone."""
