"""From uncertain inputs to a decision."""
