select word, tag, lemma from phrasal_store.english_lemmas
