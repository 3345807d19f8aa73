"""One module per kind of output: its options, its calculation and its layout."""
