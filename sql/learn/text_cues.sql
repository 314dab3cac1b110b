select purpose, outcome, facts, "values", weight
from phrasal_store.cues
where grammar = $grammar and list_contains($purposes, purpose)
