select sentence, len(tokens) as length from phrasal_store.sentences where corpus = {corpus}
