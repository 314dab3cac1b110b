select distinct kind, label from phrasal_store.own_features where corpus = $corpus
