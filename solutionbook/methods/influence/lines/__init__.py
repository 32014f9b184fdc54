"""What the methods of this family share: the path of the load, a line, and how a line is found and used."""
