"""The compiled search engines. `strategy` is the only module that chooses between them."""
