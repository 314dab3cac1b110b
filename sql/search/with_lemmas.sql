-- A node with no lemma has the code 0.
select n.*, coalesce(l.code, 0) as lemma_code
from {nodes} as n
left join (select token, code from {of_run} join {lemmas} using (lemma, as_written)) as l
    on l.token = case when is_word and span_end > span_start then (sentence::bigint << 32) + span_start end
where {in_run}
