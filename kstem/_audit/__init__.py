"""Looking over a corpus: the audit and its reports, `diff` and `evaluate`."""
