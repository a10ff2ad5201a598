"""context.tsv: what each reading of a query's word costs beside its neighbours."""

from kstem._dictionary.resources.table import Source, at_line, parse_cost, rows

FILE = "lexicons/context.tsv"
COLUMNS = ("reading", "cue", "cost")

ContextCosts = dict[tuple[str, str], int]


def read_context_costs(source: Source) -> ContextCosts:
    costs: ContextCosts = {}
    for line, (reading, cue, cost) in rows(source, COLUMNS, required=3):
        with at_line(source.name, line):
            costs[reading, cue] = parse_cost(cost)
    return costs
