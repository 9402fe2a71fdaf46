"""What the engines share: the program, the scan of a text, vector loops and memory."""
