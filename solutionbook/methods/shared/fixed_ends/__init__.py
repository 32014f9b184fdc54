"""What loads do to a member whose ends are held."""
