-- Of two groups, the log ratio has the sign of the effect.
select
    measure, {columns}, tests.* exclude (measure), highest,
    case
        when is_rate and len({groups}) = 2 and highest = ({groups})[1] then -log_ratio
        when is_rate and len({groups}) > 0 then log_ratio
    end as log_ratio
from measures
left join summaries using (measure)
left join tests using (measure)
order by position, abs(round(effect, 9)) desc nulls last, measure
