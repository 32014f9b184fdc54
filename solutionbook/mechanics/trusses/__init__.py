"""How a truss is cut: the order of its joints, and the sections that give a bar in one equation."""
