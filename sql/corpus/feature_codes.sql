select text, code from phrasal_store.feature_codes
