"""Local grammars: rules for dates, amounts, statutes and the like, from text to a program."""
