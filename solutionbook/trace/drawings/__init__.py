"""What figures show, in the structure's own terms. Nothing here says where ink goes."""
