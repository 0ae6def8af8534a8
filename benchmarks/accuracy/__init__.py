"""Whether citations give the right words, checked against things that dl did not make."""
