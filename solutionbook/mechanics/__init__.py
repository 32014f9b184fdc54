"""Statics, stability, sway and virtual work. No prose and no formatting."""
