"""What a chart holds, apart from how it is drawn; and drawing it as a picture."""
