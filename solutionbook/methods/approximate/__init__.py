"""Methods that are approximate by design, and print the exact moments beside their own."""
