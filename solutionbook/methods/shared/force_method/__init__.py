"""What the force methods share: the released structure, virtual work, compatibility and superposition."""
