"""Steps that several methods print alike, in a folder for each subject."""
