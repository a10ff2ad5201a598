"""The editable text resources: their formats, and reading them with errors by file and line."""
