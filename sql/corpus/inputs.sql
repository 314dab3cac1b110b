select path, checksum from phrasal_store.inputs where corpus = $corpus
