"""From a path to puzzles and back: decoding, and choosing the format."""
