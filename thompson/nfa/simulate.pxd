# Marks simulate.py for compilation; it shares nothing with other compiled modules.
