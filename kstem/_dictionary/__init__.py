"""Knowledge: resource formats, the grammar, the compiler, the compiled file, users' entries."""
