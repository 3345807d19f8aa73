"""The web application: who may see what, what was uploaded, and the reports made from it."""
