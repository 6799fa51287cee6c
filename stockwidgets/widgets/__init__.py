"""The explorers, one to a file, and the frame that they share."""
