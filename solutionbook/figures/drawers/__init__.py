"""A module for each family of drawings. A `Drawing` names its module in `drawer`."""
