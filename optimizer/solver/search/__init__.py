"""The global search. Grids give every line-up a lower bound; the lowest are then solved exactly.

`reach` samples what one unit can do, `tables` turns that into cost against flow and adds units in parallel,
`series` and `cells` add interstage pressures, `line_ups` and `candidates` list line-ups by their bounds, and
`optimum` solves them with `refinement` until none can be cheaper.
"""
