"""What a figure shows, as a scene of a few primitives with its labels placed.

`compose.scenes` lays out a figure's panels; `svg` and `mpl` paint a scene. To draw a new kind of `Drawing`, write a
module with `@draw.register` (see `drawer.py`; `bar_forces.py` is a short example) and list it in `drawers.py`.
"""
