-- What the corpora of a database have under each kind of node. The labels of a parser may be of either kind.
select distinct label, kind, coalesce(function, '') from phrasal_store.own_features where kind <> 'intermediate'
union all
select unnest(labels), null, '' from phrasal_store.corpora where corpus = $corpus
