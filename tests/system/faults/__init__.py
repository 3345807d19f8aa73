"""Faults in real servers. A package, so that its tests share the servers, which stop when the last test ends."""
