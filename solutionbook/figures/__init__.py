"""What a figure shows, as a scene of a few primitives with its labels placed.

`compose.scenes` lays out a figure's panels, and `painters` turn a scene into SVG or a matplotlib drawing.

To draw a new kind of `Drawing`, write a module in `drawers` with `@draw.register` (see `drawer.py`; `bar_forces.py`
is a short example). Points are complex numbers, with y up. A drawer has these to work with:

- `primitives.canvas`: lines, polygons, tints, text at a fixed place, labels that find a clear one, footnotes;
- `primitives.labels`: `around` and `beside` give the spots that a label may take;
- `primitives.subjects`: what a label names, so that it stays nearest to that or gets a leader;
- `primitives.view`: the structure's nodes and members on the canvas, at the scale that the figure's panels share;
- `primitives.symbols`: arrows, couples, ground and hinges;
- `parts`: members, supports, loads, actions and dimension lines; `drawers.sketch.draw_sketch` draws them all.
"""
