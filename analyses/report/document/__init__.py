"""What the formats share: marks, the order of the parts, and tables fitted to an A4 page."""
