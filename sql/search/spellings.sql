select distinct code, label, plain, category, is_word from {labels}
