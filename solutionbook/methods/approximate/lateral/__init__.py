"""What the portal and cantilever methods share: a frame with assumed hinges, solved joint by joint."""
