select distinct label from phrasal_store.own_features where corpus = $corpus and kind = 'tag' order by label
