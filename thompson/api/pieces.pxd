# Marks pieces.py for compilation; it shares nothing with other compiled modules.
