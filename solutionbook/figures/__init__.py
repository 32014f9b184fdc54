"""What a figure shows, as a scene of a few primitives with its labels placed.

`compose.scenes` lays out a figure's panels; `svg` and `mpl` paint a scene.

To draw a new kind of `Drawing`, write a module with `@draw.register` (see `drawer.py`; `bar_forces.py` is a short
example) and list it in `drawers.py`. Points are complex numbers, with y up. A drawer has these to work with:

- `canvas.Canvas`: lines, polygons, tints, text at a fixed place, labels that find a clear one, footnotes;
- `labels.around` and `labels.beside`: the spots that a label may take;
- `view.View`: the structure's nodes and members on the canvas, at the scale that the figure's panels share;
- `structure.Structure`, `supports`, `loads`, `actions`: the parts of a sketch; `sketch.draw_sketch`: all of it;
- `symbols` and `dimensions.dimension`: arrows, couples, ground, hinges, dimension lines.
"""
