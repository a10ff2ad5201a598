"""What a user lays over the compiled file: words, LD rows and stop words."""
