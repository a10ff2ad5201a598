"""Completion and correction of what is typed in a search box."""
