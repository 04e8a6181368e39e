"""What the browser components of Draw and Play share: the picture and the line to Python."""
