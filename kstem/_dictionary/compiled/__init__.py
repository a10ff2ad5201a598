"""The compiled file: a versioned, checksummed set of named sections."""
