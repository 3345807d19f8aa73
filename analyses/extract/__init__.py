"""From the files of an extract to the data of one view: read, type, check, derive."""
