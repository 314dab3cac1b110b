-- As text, the names of the facts would take more memory than all the rest.
select outcome, facts::{fact}[] as facts, "values", weight
from phrasal_store.cues
where grammar = $grammar and purpose is not distinct from $purpose
