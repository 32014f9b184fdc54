"""Arches on a parabolic or circular axis: three-hinged, two-hinged, tied and fixed."""
