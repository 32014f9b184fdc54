"""What every figure is made of: a canvas, labels that find a clear place, symbols and a projection."""
