-- How well each weight, in steps of 1 / $steps, predicts some sentences. `sentences` has their log
-- probabilities under the `first` and the `second` grammar, or minus infinity.
with mixed as (
    select
        step / $steps as weight,
        greatest(first, second) as top,
        if(isfinite(top), weight * exp(first - top) + (1 - weight) * exp(second - top), 0) as share
    from sentences, generate_series(0, $steps) as steps(step)
), measured as (
    select
        weight,
        coalesce(-avg(top + ln(nullif(share, 0))) / ln(2), 'infinity') as bits_per_sentence,
        count(*) filter (share = 0) as unparsed
    from mixed
    group by weight
)
select *, row_number() over (order by unparsed, round(bits_per_sentence, 9), abs(weight - 0.5), weight) = 1 as chosen
from measured
order by weight
