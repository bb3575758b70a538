"""The Python interface, which `sos2proof/__init__.py` exports."""
